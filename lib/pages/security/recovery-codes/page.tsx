import { redirect } from "next/navigation";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { givenReturnTo } from "@/lib/http/urls";
import { readNewCodes } from "@/lib/sign-in/second-factor/new-codes";
import { validRecoveryCodes } from "@/lib/sign-in/second-factor/recovery-codes";
import { ButtonLink } from "@/lib/ui/button";
import { CopyButton } from "@/lib/ui/copy-button";
import { PostButton } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("recoveryCodes.title");

export default async function RecoveryCodesPage(props: PageProps) {
  const t = await getT();
  const signedIn = await requireSignedIn();
  const query = await readQuery(props);
  const returnTo = givenReturnTo(query.returnTo);
  // Another browser may have used some since, or made a new set.
  const codes = await validRecoveryCodes(signedIn.user.id, readNewCodes(await pageVisit(), signedIn.id) ?? []);
  if (codes.length === 0) redirect(returnTo ?? lanyardPath("/security#second-factor"));
  const file = `data:text/plain,${encodeURIComponent(`${codes.join("\n")}\n`)}`;

  return (
    <NarrowPage framed title={t("recoveryCodes.title")} intro={t("recoveryCodes.intro")}>
      <Outcome query={query} />
      <ul className="ly:flex ly:flex-col ly:gap-1.5 ly:rounded-xl ly:bg-muted ly:py-4 ly:text-center ly:font-mono ly:text-sm">
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <CopyButton text={codes.join("\n")} wide />
      <ButtonLink href={file} download="recovery-codes.txt" variant="secondary" wide>
        {t("recoveryCodes.download")}
      </ButtonLink>
      <PostButton action={lanyardPath("/security/recovery-codes/done")} fields={{ returnTo }} variant="primary" wide>
        {t("recoveryCodes.done")}
      </PostButton>
    </NarrowPage>
  );
}
