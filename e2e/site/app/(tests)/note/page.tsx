import { Page, Textarea } from "lanyard/ui";
import { Counter } from "../counter";

export default function NotePage() {
  return (
    <Page title="Note">
      <Textarea label="Text" name="text" defaultValue="As it was saved" />
      <Counter />
    </Page>
  );
}
