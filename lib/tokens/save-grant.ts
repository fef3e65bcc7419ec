import type { Account } from "#prisma-client";
import { FOREVER } from "@/lib/http/limits/streak";
import type { JsonObject } from "@/lib/platform/config/types";
import { hashToken } from "@/lib/platform/crypto/random";
import type { Transaction } from "@/lib/platform/db/client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import { consentTime } from "@/lib/tokens/accounts/consent";
import { scopesOf, sealToken, stateOf } from "@/lib/tokens/accounts/grant";
import { missingScopes, scopesToKeep } from "@/lib/tokens/accounts/scopes";

const KEEP_ALIVE_SECONDS = 7 * 24 * 60 * 60;

type NewGrant = { tokens: Tokens; asked: string[] };

/** Stores the tokens of a sign-in, link or reconnect. The caller has locked the account's row. */
export async function saveGrant(tx: Transaction, provider: Provider, account: Account, grant: NewGrant): Promise<void> {
  await tx.account.updateMany({ where: { id: account.id }, data: grantColumns(provider, account, grant) });
}

/** A filter that finds the account only while all that `grantColumns` reads of it is the same. */
export function withSameGrant(account: Account) {
  const { id, access_token, refresh_token, expires_at, scope, deadAt, refusedAt, failures } = account;
  return { id, access_token, refresh_token, expires_at, scope, deadAt, refusedAt, failures };
}

export function grantColumns(provider: Provider, account: Account, { tokens, asked }: NewGrant) {
  const id_token = tokens.idToken && sealToken(account.id, "id_token", tokens.idToken);
  const consentedAt = consentTime(tokens);
  const granted = tokens.scopes ?? asked;
  const isAlive = stateOf(account) === "connected";

  // A scope that was asked for and is missing was declined. One that was not asked for must not be lost.
  if (
    isAlive &&
    missingScopes(provider, [...granted, ...asked], scopesToKeep(provider, scopesOf(account))).length > 0
  ) {
    return { id_token, consentedAt };
  }

  // Some providers send a refresh token only at the first consent. The stored one then stays in use, and so does
  // its lease: a refresh may be spending it right now.
  const keepsRefreshToken = isAlive && account.refresh_token !== null && !tokens.refreshToken;
  const refreshColumns = keepsRefreshToken
    ? {}
    : {
        refresh_token: tokens.refreshToken ? sealToken(account.id, "refresh_token", tokens.refreshToken) : null,
        tokenNames: tokenNamesOf(provider, tokens.refreshToken),
        keepAliveAt: tokens.refreshToken ? keepAliveTime(tokens) : null,
        grantedAt: new Date(),
        leaseUntil: null,
        leaseId: null,
      };
  return {
    ...accessColumns(account.id, tokens),
    ...refreshColumns,
    id_token,
    consentedAt,
    scope: granted.join(" "),
    details: pickDetails(provider, tokens),
  };
}

/** What every new access token writes. It starts a generation, with a clean record. */
export function accessColumns(id: string, tokens: Tokens, table = "Account") {
  return {
    access_token: sealToken(id, "access_token", tokens.accessToken, table),
    token_type: "bearer",
    expires_at: tokens.expiresAt ?? null,
    tokenIssuedAt: new Date(tokens.issuedAt * 1000),
    generation: { increment: 1 },
    deadAt: null,
    retryAt: null,
    failures: 0,
    failingSince: null,
    lastError: null,
    refusedAt: null,
    ...(table === "Account" && refreshExpiryColumn(tokens)),
  };
}

/** A refresh token that stays in use keeps the end that is known of it. */
function refreshExpiryColumn({ refreshToken, refreshExpiresAt }: Tokens): object {
  // An end that is too far off for a date is none.
  const end = new Date((refreshExpiresAt ?? Infinity) * 1000);
  if (end < FOREVER) return { refreshExpiresAt: end };
  return refreshToken ? { refreshExpiresAt: null } : {};
}

/** After 7 days, or half the refresh token's life if that is sooner. */
export function keepAliveTime({
  issuedAt,
  refreshExpiresAt = Infinity,
}: Pick<Tokens, "issuedAt" | "refreshExpiresAt">): Date {
  return new Date((issuedAt + Math.min(KEEP_ALIVE_SECONDS, (refreshExpiresAt - issuedAt) / 2)) * 1000);
}

/** What a token response says about the grant. Only named fields are kept, since the rest may be secret. */
export function pickDetails({ grantFields = [] }: Provider, { fields = {} }: Tokens): JsonObject {
  const named = Object.entries(fields).filter(([name]) => name === "instance_url" || grantFields.includes(name));
  return Object.fromEntries(named.filter(([, value]) => value !== null));
}

/** What `Account.tokenNames` holds for this refresh token. Hashed, since a name may be a part of the token. */
export function tokenNamesOf(provider: Provider, refreshToken: string | null | undefined): string[] {
  return refreshToken ? (provider.events?.namesOfToken?.(refreshToken) ?? []).map(hashToken) : [];
}
