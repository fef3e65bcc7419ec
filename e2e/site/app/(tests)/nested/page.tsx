import { NarrowPage, Page } from "lanyard/ui";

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
