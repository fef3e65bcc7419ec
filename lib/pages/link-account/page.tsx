import { type PageProps, readQuery, requireSignedIn } from "@/lib/auth";
import {
  getT,
  LinkAccountCard,
  LinkedAccountsCard,
  lanyardPath,
  Outcome,
  Page,
  ReconnectPrompt,
  titled,
} from "@/lib/ui";

export const generateMetadata = titled("linkAccount.title");

export default async function LinkAccountPage(props: PageProps) {
  const t = await getT();
  const signedIn = await requireSignedIn();

  return (
    <Page title={t("linkAccount.title")} intro={t("linkAccount.intro")}>
      <Outcome query={await readQuery(props)} />
      <ReconnectPrompt userId={signedIn.user.id} returnTo={lanyardPath("/link-account")} />
      <LinkedAccountsCard signedIn={signedIn} />
      <LinkAccountCard />
    </Page>
  );
}
