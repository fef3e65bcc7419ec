import { NarrowPage, Page } from "@/lib/ui/page";

export default function NestedPage() {
  return (
    <>
      <Page title="Outer">
        <NarrowPage title="Inner" />
      </Page>
      <Page title="Beside" />
    </>
  );
}
