import { redirect } from "next/navigation";
import Script from "next/script";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { config } from "@/lib/platform/config/config";
import { findAttempt, goneUrl, pauseUrl } from "@/lib/sign-in/attempt-store";
import { newChallenge } from "@/lib/sign-in/bots/proof-of-work";
import { hasCode } from "@/lib/sign-in/codes/code";
import { pausedFields } from "@/lib/sign-in/paused-form";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Form } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";
import { haveAccount } from "../have-account";
import { Solver } from "./solver";

export const generateMetadata = titled("check.title");

export default async function CheckPage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const visit = await pageVisit();
  const attempt = await findAttempt(visit, query.attempt);
  if (!attempt) redirect(await goneUrl(visit, query.returnTo));
  const { pause } = attempt;
  if (pause?.page !== "check" && pause?.page !== "code") redirect(pauseUrl(attempt));

  const { botCheck } = config();
  const isOut = await hasCode(attempt.id);
  return (
    <NarrowPage
      title={t("check.title")}
      intro={t(botCheck ? "check.ownIntro" : "check.intro")}
      footer={isOut ? <Anchor href={pauseUrl(attempt)}>{t("check.haveCode")}</Anchor> : haveAccount(attempt, t)}
    >
      <Outcome query={query} />
      <Form action={lanyardPath("/sign-in/check/submit")} fields={pausedFields(attempt)}>
        {!query.error && (
          <noscript>
            <Notice>{t(botCheck ? "check.ownNoScript" : "check.noScript")}</Notice>
          </noscript>
        )}
        {botCheck ? (
          <>
            <div className="ly:self-center">
              <div {...botCheck.element} />
            </div>
            <Script src={botCheck.script} />
            <Button wide>{t("check.submit")}</Button>
          </>
        ) : (
          <Solver
            challenge={await newChallenge({ ...attempt, pause })}
            // Otherwise a refusal would loop, and the Back button would send another mail.
            submits={!query.error && !isOut}
            texts={{ working: t("check.working"), done: t("check.done"), submit: t("check.submit") }}
          />
        )}
      </Form>
    </NarrowPage>
  );
}
