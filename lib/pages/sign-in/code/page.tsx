import { redirect } from "next/navigation";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import { canMail } from "@/lib/mail/send";
import { hasFixedEmail } from "@/lib/providers/oauth/identity";
import type { Attempt } from "@/lib/sign-in/attempt";
import { findAttempt, goneUrl, pauseUrl } from "@/lib/sign-in/attempt-store";
import { hasCode } from "@/lib/sign-in/codes/code";
import { pausedFields } from "@/lib/sign-in/paused-form";
import { Button, ButtonLink } from "@/lib/ui/button";
import { CountdownButton } from "@/lib/ui/countdown-button";
import { CodeField } from "@/lib/ui/field";
import { Form } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";
import { haveAccount } from "../have-account";

export const generateMetadata = titled("code.title");

const RESEND_SECONDS = 30;

/** Only someone who has passed the first step gets this mail. */
const isBeforeSetUp = (pause: Attempt["pause"]) => pause?.page === "code" && pause.mail === "set_up";

/** The form on which the address was typed, which fills itself from the attempt. A fixed one cannot be changed. */
function correctionUrl(attempt: Attempt): string | undefined {
  const { id, intent, proof, returnTo, answers } = attempt;
  if (intent.kind === "confirm" || isBeforeSetUp(attempt.pause)) return undefined;
  if (proof.kind === "provider")
    return hasFixedEmail(proof.identity) ? undefined : pauseUrl({ ...attempt, pause: { page: "welcome" } });
  const isSignUp = proof.kind === "sign-up" || answers !== undefined;
  const page =
    proof.kind === "reset"
      ? lanyardPath("/forgot-password")
      : isSignUp
        ? lanyardPath("/sign-up")
        : lanyardPath("/sign-in");
  return withReturnTo(withQuery(page, { attempt: id }), returnTo);
}

function introOf({ proof, pause }: Attempt, hasFailed: boolean) {
  if (hasFailed) return "code.earlierIntro";
  if (isBeforeSetUp(pause)) return "setUp.codeIntro";
  if (proof.kind === "provider" && proof.identity.vouched) return "code.linkIntro";
  return proof.kind === "feature" ? "code.signInIntro" : "code.intro";
}

// Nothing here may depend on which mail was sent, or the page would tell whether a typed address has a user.
export default async function CodePage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const visit = await pageVisit();
  const attempt = await findAttempt(visit, query.attempt);
  if (!attempt) redirect(await goneUrl(visit, query.returnTo));
  if (attempt.pause?.page !== "code") redirect(pauseUrl(attempt));

  const { email } = attempt.pause;
  if (!canMail()) {
    return (
      <NarrowPage title={t("code.noMailTitle")} intro={t("code.noMail", { email })}>
        {haveAccount(attempt, t)}
      </NarrowPage>
    );
  }

  // None is out if the mail failed, a limit stopped it, or its time is up.
  const isOut = await hasCode(attempt.id);
  const hasFailed = query.error === "mail_failed";
  const correction = correctionUrl(attempt);
  const fields = pausedFields(attempt);
  return (
    <NarrowPage
      title={t(isOut ? "code.title" : "code.noneTitle")}
      intro={t(isOut ? introOf(attempt, hasFailed) : "code.noneIntro", { email })}
      footer={haveAccount(attempt, t)}
    >
      <Outcome query={query} />
      {isOut && (
        <Form action={lanyardPath("/sign-in/code/submit")} fields={fields}>
          <CodeField />
          <Button wide>{t("code.submit")}</Button>
        </Form>
      )}
      <div className="ly:flex ly:flex-wrap ly:justify-center ly:gap-2 ly:border-t ly:pt-5">
        <Form action={lanyardPath("/sign-in/code/resend")} fields={fields}>
          <CountdownButton seconds={isOut && !query.error ? RESEND_SECONDS : 0} small>
            {t("code.resend")}
          </CountdownButton>
        </Form>
        {correction && (
          <ButtonLink href={correction} variant="secondary" small>
            {t("code.correct")}
          </ButtonLink>
        )}
      </div>
    </NarrowPage>
  );
}
