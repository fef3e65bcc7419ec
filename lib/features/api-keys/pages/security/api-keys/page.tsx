import { requireFeature, requireSignedIn } from "@/lib/auth";
import { KeyCards } from "@/lib/features/api-keys/key-cards";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { Outcome } from "@/lib/ui/outcome";
import { Page } from "@/lib/ui/page";
import { SectionTabs } from "@/lib/ui/section-tabs";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("apiKeys.title");

const page = lanyardPath("/security/api-keys");

export default async function ApiKeysPage(props: PageProps) {
  requireFeature("apiKeys");
  const t = await getT();
  const { id, user } = await requireSignedIn();
  return (
    <Page title={t("apiKeys.title")} intro={t("apiKeys.lead")} tabs={<SectionTabs section="security" current={page} />}>
      <Outcome query={await readQuery(props)} />
      <KeyCards page={page} whose={{ userId: user.id }} sessionId={id} />
    </Page>
  );
}
