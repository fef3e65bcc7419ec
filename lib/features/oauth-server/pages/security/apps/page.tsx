import { requireFeature, requireSignedIn } from "@/lib/auth";
import { ConsentRows } from "@/lib/features/oauth-server/consent-rows";
import { listConsents } from "@/lib/features/oauth-server/consents";
import { APPS_PAGE } from "@/lib/features/oauth-server/paths";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { Card } from "@/lib/ui/card";
import { Outcome } from "@/lib/ui/outcome";
import { Page } from "@/lib/ui/page";
import { SectionTabs } from "@/lib/ui/section-tabs";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("oauthServer.apps.title");

export default async function AppsPage(props: PageProps) {
  requireFeature("oauthServer");
  const { user } = await requireSignedIn();
  const t = await getT();
  const consents = await listConsents(user.id);

  return (
    <Page title={t("oauthServer.apps.title")} tabs={<SectionTabs section="security" current={APPS_PAGE} />}>
      <Outcome query={await readQuery(props)} />
      <Card title={t("oauthServer.apps.allowed")} intro={t("oauthServer.apps.intro")}>
        {consents.length === 0 && <p className="ly:text-sm ly:text-muted-foreground">{t("oauthServer.apps.none")}</p>}
        <ConsentRows consents={consents} revokeAt={lanyardPath("/security/apps/revoke")} />
      </Card>
    </Page>
  );
}
