import { requireSignedIn } from "@/lib/auth";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { canMail } from "@/lib/mail/send";
import { locales } from "@/lib/platform/config/locales";
import { Card } from "@/lib/ui/card";
import { ClaimsTable } from "@/lib/ui/claims-table";
import { Fact, Facts } from "@/lib/ui/facts";
import { FeatureCards } from "@/lib/ui/feature-cards";
import { PostButton } from "@/lib/ui/form";
import { LanguageForm } from "@/lib/ui/language-form";
import { methodName } from "@/lib/ui/method-name";
import { Notice } from "@/lib/ui/notice";
import { Outcome } from "@/lib/ui/outcome";
import { Page } from "@/lib/ui/page";
import { ReconnectPrompt } from "@/lib/ui/reconnect-prompt";
import { getT, titled } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { findOwnAccounts } from "@/lib/users/own-accounts";
import { revealToken } from "@/lib/users/reveal-token";
import { AboutCard } from "./about-card";
import { AccountsCard } from "./accounts-card";
import { RefreshClaims } from "./refresh-claims";
import { TokensCard } from "./tokens-card";

export const generateMetadata = titled("profile.title");

export default async function ProfilePage(props: PageProps) {
  const t = await getT();
  const query = await readQuery(props);
  const signedIn = await requireSignedIn({ recent: Boolean(query.reveal) });
  const { user } = signedIn;
  const visit = await pageVisit();
  // First, so that a grant that turns out to have ended is shown as such.
  const revealed = query.reveal ? await revealToken(user.id, query.reveal, visit) : undefined;
  const accounts = await findOwnAccounts(user.id);

  return (
    <Page title={t("profile.title")} actions={<PostButton action="/sign-out/submit">{t("signOut.submit")}</PostButton>}>
      <Outcome query={query} />
      <ReconnectPrompt userId={user.id} returnTo="/profile" />
      {user.emailHint && !user.email && canMail() && (
        <Notice tone="warn">
          <p>
            {t("profile.emailHint", { email: user.emailHint })} <a href="/security/email">{t("profile.proveEmail")}</a>
          </p>
        </Notice>
      )}
      <AboutCard user={user} accounts={accounts} />
      <AccountsCard accounts={accounts} />
      {locales().length > 1 && (
        <Card
          title={t("profile.language")}
          intro={t("profile.languageIntro")}
          actions={<LanguageForm locales={locales()} returnTo="/profile" label={t("profile.languageIntro")} />}
        />
      )}
      <FeatureCards page="profile" userId={user.id} />
      <Card title={t("claims.title")} intro={t("profile.claimsIntro")}>
        <ClaimsTable claims={signedIn.claims} />
        <RefreshClaims accounts={accounts} />
      </Card>
      <TokensCard userId={user.id} accounts={accounts} revealed={revealed} />
      <Card title={t("profile.session")}>
        <Facts>
          <Fact label={t("profile.method")}>
            {signedIn.impersonator ? t("impersonation.title") : methodName(signedIn.provider, t)}
          </Fact>
          {!signedIn.impersonator && (
            <Fact label={t("profile.authenticated")}>
              {signedIn.limited ? (
                <a href="/confirm?returnTo=%2Fprofile">{t("confirm.title")}</a>
              ) : (
                <Time value={signedIn.authenticatedAt} />
              )}
            </Fact>
          )}
          <Fact label={t("profile.expires")}>
            <Time value={signedIn.expires} />
          </Fact>
          <Fact label={t("profile.roles")}>{user.roles.join(", ") || t("profile.none")}</Fact>
        </Facts>
      </Card>
    </Page>
  );
}
