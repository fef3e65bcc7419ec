import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { providerName } from "@/lib/providers/registry";
import type { AccessTokenResult } from "@/lib/tokens/access-token";
import { sealScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { Button, ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { CopyButton } from "@/lib/ui/copy-button";
import { Form, PostButton } from "@/lib/ui/form";
import { GrantBadge } from "@/lib/ui/grant-badge";
import { ProviderLogo } from "@/lib/ui/provider-logo";
import { Row, Rows } from "@/lib/ui/rows";
import { formatTime } from "@/lib/ui/time";
import type { OwnAccount } from "@/lib/users/own-accounts";
import type { Revealed } from "@/lib/users/reveal-token";

type Props = { userId: string; accounts: OwnAccount[]; revealed?: Revealed };

export function TokensCard({ userId, accounts, revealed }: Props) {
  const t = useT();
  if (accounts.length === 0) return null;
  return (
    <Card id="tokens" title={t("profile.tokens")} intro={t("profile.tokensIntro")}>
      <Rows>
        {accounts.map((account) => (
          <TokenRow
            key={account.id}
            userId={userId}
            account={account}
            token={revealed?.accountId === account.id ? revealed.token : undefined}
          />
        ))}
      </Rows>
    </Card>
  );
}

function TokenRow({ userId, account, token }: { userId: string; account: OwnAccount; token?: AccessTokenResult }) {
  const t = useT();
  const names = { provider: providerName(account.provider), account: account.label };
  const { state } = account;
  return (
    <Row
      icon={<ProviderLogo id={account.provider} />}
      title={
        <>
          {names.provider} <span className="ly:font-normal ly:text-muted-foreground">{names.account}</span>{" "}
          <GrantBadge state={state} />
        </>
      }
      detail={token ? <Token token={token} provider={names.provider} /> : state === "connected" && <Mask />}
    >
      {token?.ok && <CopyButton text={token.accessToken} small />}
      {token?.ok && (
        <ButtonLink href={lanyardPath("/profile#tokens")} variant="secondary" small>
          {t("profile.hide")}
        </ButtonLink>
      )}
      {/* A form, since browsers may fetch a link before anyone follows it. */}
      {!token?.ok && state === "connected" && (
        <Form method="get" action={lanyardPath("/profile#tokens")} fields={{ reveal: account.id }}>
          <Button variant="secondary" small aria-label={t("profile.revealLabel", names)}>
            {t("profile.reveal")}
          </Button>
        </Form>
      )}
      {state === "reconnect_required" && (
        <PostButton
          action={lanyardPath("/connect/start")}
          fields={{
            demand: sealScopeRequest(userId, { provider: account.provider, accountId: account.id }),
            returnTo: lanyardPath("/profile"),
          }}
          aria-label={t("profile.connectAgainLabel", names)}
          small
        >
          {t("profile.connectAgain")}
        </PostButton>
      )}
    </Row>
  );
}

function Mask() {
  const t = useT();
  return (
    <span role="img" aria-label={t("profile.masked")} className="ly:tracking-widest">
      {"•".repeat(16)}
    </span>
  );
}

function Token({ token, provider }: { token: AccessTokenResult; provider: string }) {
  const t = useT();
  if (!token.ok) {
    const text = token.error === "provider_unavailable" ? "profile.tokenUnavailable" : "profile.tokenEnded";
    return <p className="ly:text-destructive">{t(text, { provider })}</p>;
  }
  return (
    <>
      <code className="ly:my-2 ly:block ly:rounded-lg ly:bg-muted ly:p-3 ly:text-foreground ly:wrap-anywhere ly:select-all">
        {token.accessToken}
      </code>
      {token.expiresAt ? t("profile.tokenExpires", { time: formatTime(token.expiresAt, t) }) : t("profile.tokenLasts")}
    </>
  );
}
