import { redirect } from "next/navigation";
import { describeScope } from "@/lib/api/scopes";
import { requireFeature, requireSignedIn } from "@/lib/auth";
import { ConsentFacts } from "@/lib/features/oauth-server/consent-facts";
import { APPS_PAGE, CONTINUE_ROUTE } from "@/lib/features/oauth-server/paths";
import { isBasicScope } from "@/lib/features/oauth-server/scopes";
import { findStep } from "@/lib/features/oauth-server/steps";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import { Anchor } from "@/lib/ui/anchor";
import { Button } from "@/lib/ui/button";
import { Checkbox } from "@/lib/ui/field";
import { Form, PostButton } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("oauthServer.consent.title");

export default async function ConsentPage(props: PageProps) {
  requireFeature("oauthServer");
  const signedIn = await requireSignedIn();
  const t = await getT();
  const { request } = await readQuery(props);
  if (!request) {
    return (
      <NarrowPage title={t("oauthServer.consent.over")} footer={<Anchor href="/">{t("common.goHome")}</Anchor>}>
        <Outcome query={{ error: "app_request_expired" }} />
      </NarrowPage>
    );
  }

  const step = await findStep(request, signedIn, await pageVisit());
  if (step.kind === "elsewhere") redirect(step.url);
  const { waiting } = step;
  const { name, email } = signedIn.user;
  const action = lanyardPath("/oauth/consent/answer");
  const optional = waiting.asked.scopes.filter((scope) => !isBasicScope(scope));

  return (
    <NarrowPage
      title={t("oauthServer.consent.title")}
      intro={t("oauthServer.consent.intro", { app: t("common.appName") })}
      footer={
        waiting.userCode ? (
          <div className="ly:flex ly:justify-center">
            <PostButton action={action} fields={{ request, answer: "switch" }} small>
              {t("oauthServer.consent.otherAccount")}
            </PostButton>
          </div>
        ) : (
          <Anchor href={withReturnTo(lanyardPath("/sign-out"), withQuery(CONTINUE_ROUTE, { request }))}>
            {t("oauthServer.consent.otherAccount")}
          </Anchor>
        )
      }
    >
      <ConsentFacts waiting={waiting} user={email ?? name ?? t("user.nameless")} />
      {waiting.asked.client.kind !== "owner" && <Notice tone="warn">{t("oauthServer.consent.unverified")}</Notice>}
      {waiting.userCode && <Notice tone="warn">{t("oauthServer.consent.deviceWarning")}</Notice>}
      <Form action={action} fields={{ request, optional }}>
        {optional.length > 0 && (
          <fieldset className="ly:flex ly:flex-col ly:gap-2">
            <legend className="ly:mb-2 ly:text-sm ly:font-medium">{t("oauthServer.consent.optional")}</legend>
            {optional.map((scope) => (
              <Checkbox key={scope} label={describeScope(scope, t)} name="scope" value={scope} defaultChecked />
            ))}
          </fieldset>
        )}
        <p className="ly:text-sm ly:text-muted-foreground">
          {t.rich("oauthServer.consent.lasts", { link: (text) => <Anchor href={APPS_PAGE}>{text}</Anchor> })}
        </p>
        <div className="ly:grid ly:grid-cols-2 ly:gap-3">
          <Button name="answer" value="allow" wide>
            {t("oauthServer.consent.allow")}
          </Button>
          <Button name="answer" value="deny" variant="secondary" wide>
            {t("oauthServer.consent.deny")}
          </Button>
        </div>
      </Form>
    </NarrowPage>
  );
}
