import { type PageProps, readQuery, requireSignedIn, safeReturnTo } from "@/lib/auth";
import {
  ActivityCard,
  BrowsersCard,
  ButtonLink,
  Card,
  FeatureCards,
  getT,
  lanyardPath,
  Outcome,
  Page,
  PasskeysCard,
  PostButton,
  SecondFactorCard,
  SectionTabs,
  titled,
  WaysInCard,
} from "@/lib/ui";

export const generateMetadata = titled("security.title");

export default async function SecurityPage(props: PageProps) {
  const t = await getT();
  const signedIn = await requireSignedIn();
  const query = await readQuery(props);

  return (
    <Page
      title={t("security.title")}
      intro={t("security.lead")}
      tabs={<SectionTabs section="security" current={lanyardPath("/security")} />}
    >
      <Outcome query={query} />
      {query.returnTo && <ButtonLink href={safeReturnTo(query.returnTo)}>{t("forgotPassword.goOn")}</ButtonLink>}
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
