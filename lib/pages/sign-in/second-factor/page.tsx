import { redirect } from "next/navigation";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { REMEMBER_DAYS } from "@/lib/sessions/remembered-browser";
import { findAttempt, goneUrl, pauseUrl } from "@/lib/sign-in/attempt-store";
import { restsOnMail } from "@/lib/sign-in/method";
import { listPasskeys } from "@/lib/sign-in/passkeys/passkey";
import { pausedFields } from "@/lib/sign-in/paused-form";
import { describeSecondFactor } from "@/lib/sign-in/second-factor/authenticator-app";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Divider } from "@/lib/ui/divider";
import { Checkbox, CodeField } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { PasskeyButton } from "@/lib/ui/passkey-button";
import { getT, titled } from "@/lib/ui/texts";
import { startUrl } from "../have-account";

export const generateMetadata = titled("secondFactor.title");

export default async function SecondFactorPage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const visit = await pageVisit();
  const attempt = await findAttempt(visit, query.attempt ?? "");
  if (!attempt) redirect(await goneUrl(visit, query.returnTo));
  if (attempt.pause?.page !== "second-factor") redirect(pauseUrl(attempt));
  const isOthers = attempt.intent.kind === "merge" && attempt.intent.userId !== attempt.pause.userId;
  const passkeys = await listPasskeys(attempt.pause.userId);
  const hasApp = Boolean((await describeSecondFactor(attempt.pause.userId))?.hasApp);
  const passkeyOptions = lanyardPath("/sign-in/second-factor/passkey-options");

  return (
    <NarrowPage
      title={t("secondFactor.title")}
      intro={t(isOthers ? "merge.otherFactor" : hasApp ? "secondFactor.intro" : "secondFactor.passkeyIntro")}
      footer={<Anchor href={startUrl(attempt)}>{t("secondFactor.startAgain")}</Anchor>}
    >
      <Outcome query={query} />
      {attempt.proof.kind === "reset" && <Notice tone="warn">{t("secondFactor.resetWaits")}</Notice>}
      <Form action={lanyardPath("/sign-in/second-factor/submit")} fields={pausedFields(attempt)}>
        {!hasApp && passkeys.length > 0 && (
          <>
            <PasskeyButton optionsFrom={passkeyOptions} variant="primary" />
            <Divider />
          </>
        )}
        {/* A recovery code has letters, which a phone's number pad lacks. */}
        <CodeField inputMode="text" autoFocus={hasApp} />
        {attempt.intent.kind !== "merge" && (
          <Checkbox
            name="remember"
            label={t("secondFactor.remember", { days: REMEMBER_DAYS })}
            hint={(await restsOnMail(attempt.proof)) && t("secondFactor.notByMail")}
          />
        )}
        <Button variant={hasApp ? "primary" : "secondary"} wide>
          {t("secondFactor.submit")}
        </Button>
        {hasApp && passkeys.length > 0 && <PasskeyButton optionsFrom={passkeyOptions} />}
      </Form>
    </NarrowPage>
  );
}
