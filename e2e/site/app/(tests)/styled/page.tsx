import { Field, Page } from "lanyard/ui";
import Link from "next/link";
import { Counter } from "../counter";

export default function StyledPage() {
  const thirdParty = process.env.TEST_THIRD_PARTY;
  return (
    <Page title="Styled">
      <p style={{ width: 123 }}>Inline</p>
      <Field label="Narrow" name="narrow" className="w-32" />
      <p className="bg-muted text-muted-foreground">Current</p>
      <Counter />
      <Link href="/nested">To the nested page</Link>
      <Link href="/sign-in">To the sign-in page</Link>
      {thirdParty && <script src={`${thirdParty}/script.js`} defer />}
      {thirdParty && <iframe src={`${thirdParty}/frame`} title="Third party" />}
    </Page>
  );
}
