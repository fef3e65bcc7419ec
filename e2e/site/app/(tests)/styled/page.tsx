import Link from "next/link";
import { Page } from "@/lib/ui/page";
import { Counter } from "../counter";

export default function StyledPage() {
  const thirdParty = process.env.TEST_THIRD_PARTY;
  return (
    <Page title="Styled">
      <p style={{ width: 123 }}>Inline</p>
      <p className="text-muted">Released</p>
      <p className="bg-muted text-muted-foreground">Current</p>
      <Counter />
      <Link href="/nested">To the nested page</Link>
      <Link href="/sign-in">To the sign-in page</Link>
      {thirdParty && <script src={`${thirdParty}/script.js`} defer />}
      {thirdParty && <iframe src={`${thirdParty}/frame`} title="Third party" />}
    </Page>
  );
}
