import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { FeatureCards } from "@/lib/ui/feature-cards";
import { PostButton } from "@/lib/ui/form";
import { Outcome } from "@/lib/ui/outcome";
import { Page } from "@/lib/ui/page";
import { PasskeysCard } from "@/lib/ui/passkeys-card";
import { SecondFactorCard } from "@/lib/ui/second-factor-card";
import { SectionTabs } from "@/lib/ui/section-tabs";
import { getT, titled } from "@/lib/ui/texts";
import { ActivityCard } from "./activity-card";
import { BrowsersCard } from "./browsers-card";
import { WaysInCard } from "./ways-in-card";

export const generateMetadata = titled("security.title");

export default async function SecurityPage(props: PageProps) {
  const t = await getT();
  const signedIn = await requireSignedIn();
  const query = await readQuery(props);

  return (
    <Page
      title={t("security.title")}
      intro={t("security.lead")}
      actions={<SectionTabs section="security" current={lanyardPath("/security")} />}
    >
      <Outcome query={query} />
      <WaysInCard userId={signedIn.user.id} />
      <PasskeysCard userId={signedIn.user.id} />
      <SecondFactorCard userId={signedIn.user.id} />
      <FeatureCards page="security" userId={signedIn.user.id} />
      <BrowsersCard signedIn={signedIn} askedPage={query.browsers} />
      <ActivityCard userId={signedIn.user.id} olderThan={query.activity} />
      <Card title={t("security.data")} intro={t("security.dataLead")}>
        <div className="ly:flex ly:flex-wrap ly:gap-2">
          <PostButton action={lanyardPath("/security/download")}>{t("security.download")}</PostButton>
          <ButtonLink href={lanyardPath("/security/delete")} variant="danger">
            {t("deletePage.submit")}
          </ButtonLink>
        </div>
      </Card>
    </Page>
  );
}
