import { useT } from "#texts";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { canMail } from "@/lib/mail/send";
import { locales } from "@/lib/platform/config/locales";
import type { SignedIn } from "@/lib/sessions/load";
import { methodName } from "@/lib/sign-in/method";
import { Anchor } from "@/lib/ui/anchor";
import { Card } from "@/lib/ui/card";
import { ClaimsTable } from "@/lib/ui/claims-table";
import { Fact, Facts } from "@/lib/ui/facts";
import { LanguageForm } from "@/lib/ui/language-form";
import { Notice } from "@/lib/ui/notice";
import { Time } from "@/lib/ui/time";
import { findOwnAccounts, type OwnAccount } from "@/lib/users/own-accounts";
import { revealToken } from "@/lib/users/reveal-token";
import { RefreshClaims } from "./refresh-claims";

/** Requires a session, and reads what the profile's cards show. Revealing a token needs a recent authentication. */
export async function loadProfile(props: PageProps) {
  const query = await readQuery(props);
  const signedIn = await requireSignedIn({ recent: Boolean(query.reveal) });
  const { user } = signedIn;
  const visit = await pageVisit();
  // First, so that a grant that turns out to have ended is shown as such.
  const revealed = query.reveal ? await revealToken(user.id, query.reveal, visit) : undefined;
  const own = await findOwnAccounts(user.id);
  // A picture would tell the user's provider the administrator's IP address.
  const accounts = signedIn.impersonator ? own.map((account) => ({ ...account, picture: null })) : own;
  return { query, signedIn, accounts, revealed };
}

/** Asks a user to prove an email address that a provider gave but did not verify. */
export function EmailHint({ user }: { user: SignedIn["user"] }) {
  const t = useT();
  if (!user.emailHint || user.email || !canMail()) return null;
  return (
    <Notice tone="warn">
      <p>
        {t("profile.emailHint", { email: user.emailHint })}{" "}
        <Anchor href={lanyardPath("/security/email")}>{t("profile.proveEmail")}</Anchor>
      </p>
    </Notice>
  );
}

export function LanguageCard() {
  const t = useT();
  if (locales().length < 2) return null;
  return (
    <Card
      title={t("profile.language")}
      intro={t("profile.languageIntro")}
      actions={
        <LanguageForm locales={locales()} returnTo={lanyardPath("/profile")} label={t("profile.languageIntro")} />
      }
    />
  );
}

export function ClaimsCard({ signedIn, accounts }: { signedIn: SignedIn; accounts: OwnAccount[] }) {
  const t = useT();
  return (
    <Card title={t("claims.title")} intro={t("profile.claimsIntro")}>
      <ClaimsTable claims={signedIn.claims} />
      <RefreshClaims accounts={accounts} />
    </Card>
  );
}

export function SessionCard({ signedIn }: { signedIn: SignedIn }) {
  const t = useT();
  const { user } = signedIn;
  return (
    <Card title={t("profile.session")}>
      <Facts>
        <Fact label={t("profile.method")}>
          {signedIn.impersonator ? t("impersonation.title") : methodName(signedIn.provider, t)}
        </Fact>
        {!signedIn.impersonator && (
          <Fact label={t("profile.authenticated")}>
            {signedIn.limited ? (
              <Anchor href={lanyardPath("/confirm?returnTo=%2Fprofile")}>{t("confirm.title")}</Anchor>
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
  );
}
