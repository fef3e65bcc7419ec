import { requireFeature, requireSignedIn } from "@/lib/auth";
import { ClientName } from "@/lib/features/oauth-server/client-name";
import { listConsents } from "@/lib/features/oauth-server/consents";
import { APPS_PAGE } from "@/lib/features/oauth-server/paths";
import { ScopeList } from "@/lib/features/oauth-server/scope-list";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { Card } from "@/lib/ui/card";
import { PostButton } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { Page } from "@/lib/ui/page";
import { Row, Rows } from "@/lib/ui/rows";
import { SectionTabs } from "@/lib/ui/section-tabs";
import { getT, titled } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";

export const generateMetadata = titled("oauthServer.apps.title");

export default async function AppsPage(props: PageProps) {
  requireFeature("oauthServer");
  const { user } = await requireSignedIn();
  const t = await getT();
  const consents = await listConsents(user.id);

  return (
    <Page title={t("oauthServer.apps.title")} actions={<SectionTabs section="security" current={APPS_PAGE} />}>
      <Outcome query={await readQuery(props)} />
      <Card title={t("oauthServer.apps.allowed")} intro={t("oauthServer.apps.intro")}>
        {consents.length === 0 && <p className="ly:text-sm ly:text-muted-foreground">{t("oauthServer.apps.none")}</p>}
        <Rows>
          {consents.map(({ id, client, scopes, createdAt, lastUsedAt }) => (
            <Row
              key={id}
              title={
                <span id={id}>
                  <ClientName client={client} />
                </span>
              }
              detail={
                <div className="ly:flex ly:flex-col ly:gap-1">
                  <ScopeList scopes={scopes} />
                  <p>{t.rich("oauthServer.apps.since", { time: () => <Time value={createdAt} /> })}</p>
                  <p>
                    {lastUsedAt
                      ? t.rich("oauthServer.apps.lastUsed", { time: () => <Time value={lastUsedAt} /> })
                      : t("oauthServer.apps.neverUsed")}
                  </p>
                </div>
              }
            >
              <PostButton
                action={lanyardPath("/security/apps/revoke")}
                fields={{ id }}
                ask={{
                  question: t("ask.revokeApp", { name: client.name || t("oauthServer.nameless") }),
                  detail: t("ask.revokeAppDetail"),
                }}
                aria-describedby={id}
                variant="danger"
                small
              >
                {t("oauthServer.apps.revoke")}
              </PostButton>
            </Row>
          ))}
        </Rows>
      </Card>
    </Page>
  );
}
