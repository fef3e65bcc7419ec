import type { PageProps } from "@/lib/auth";
import {
  AboutCard,
  AccountsCard,
  ClaimsCard,
  EmailHint,
  FeatureCards,
  getT,
  LanguageCard,
  lanyardPath,
  loadProfile,
  Outcome,
  Page,
  ReconnectPrompt,
  SessionCard,
  TokensCard,
  titled,
} from "@/lib/ui";

export const generateMetadata = titled("profile.title");

export default async function ProfilePage(props: PageProps) {
  const t = await getT();
  const { query, signedIn, accounts, revealed } = await loadProfile(props);
  const { user } = signedIn;

  return (
    <Page title={t("profile.title")}>
      <Outcome query={query} />
      <ReconnectPrompt userId={user.id} returnTo={lanyardPath("/profile")} />
      <EmailHint user={user} />
      <AboutCard user={user} accounts={accounts} />
      <AccountsCard accounts={accounts} />
      <LanguageCard />
      <FeatureCards page="profile" userId={user.id} />
      <ClaimsCard signedIn={signedIn} accounts={accounts} />
      <TokensCard userId={user.id} accounts={accounts} revealed={revealed} />
      <SessionCard signedIn={signedIn} />
    </Page>
  );
}
