import { Textarea } from "@/lib/ui/field";
import { Page } from "@/lib/ui/page";
import { Counter } from "../counter";

export default function NotePage() {
  return (
    <Page title="Note">
      <Textarea label="Text" name="text" defaultValue="As it was saved" />
      <Counter />
    </Page>
  );
}
