import type { Account } from "#prisma-client";
import { isJsonObject } from "@/lib/http/json";
import type { JsonObject } from "@/lib/platform/config/types";
import { seal, unseal } from "@/lib/platform/crypto/seal";
import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import { splitScopes } from "@/lib/providers/oauth/token-endpoint";

// How to read the grant in an account's row.

const DUE_MARGIN_MS = 60_000;
const OFFER_RECONNECT_AFTER_MS = 60 * 60_000;

/** The columns of an account that hold its grant. A feature's table of grants has them too. */
export type Grant = Pick<
  Account,
  | "id"
  | "provider"
  | "providerAccountId"
  | "issuer"
  | "access_token"
  | "refresh_token"
  | "expires_at"
  | "token_type"
  | "scope"
  | "createdAt"
  | "tokenIssuedAt"
  | "grantedAt"
  | "tokenNames"
  | "details"
  | "generation"
  | "leaseUntil"
  | "leaseId"
  | "retryAt"
  | "keepAliveAt"
  | "deadAt"
  | "revokedAt"
  | "failures"
  | "failingSince"
  | "lastError"
  | "refusedAt"
  | "refreshedAt"
  | "refreshedBy"
>;

export type TokenColumn = "access_token" | "refresh_token" | "id_token";

/** An account that was imported, or has signed in only by an ID token, may be `not_connected`. */
export type GrantState = "connected" | "reconnect_required" | "not_connected";

/** The condition that finds the accounts with a grant, dead or alive. */
export const hasGrant = { OR: [{ access_token: { not: null } }, { refresh_token: { not: null } }] };

export function sealToken(id: string, column: TokenColumn, token: string, table = "Account"): string {
  return seal(token, { table, column, id });
}

export function openToken<Column extends TokenColumn>(
  account: { id: string } & Record<Column, string | null>,
  column: Column,
  table = "Account",
): string | null {
  const sealed = account[column];
  return sealed === null ? null : unseal(sealed, { table, column, id: account.id });
}

export function expiryOf({ expires_at }: Pick<Account, "expires_at">): Date | null {
  return expires_at === null ? null : new Date(Number(expires_at) * 1000);
}

export function scopesOf({ scope }: Pick<Account, "scope">): string[] {
  return splitScopes(scope ?? "");
}

export function detailsOf({ details }: Pick<Account, "details">): JsonObject {
  const json = details as JsonObject | null;
  return isJsonObject(json) ? json : {};
}

export function isExpired(account: Pick<Account, "access_token" | "expires_at">): boolean {
  return account.access_token === null || (expiryOf(account)?.getTime() ?? Infinity) <= Date.now();
}

/** Of a refresh token. Its end is counted from when its answer came, which is a little after the provider began to count. */
export function hasRunOut(refreshExpiresAt: Date | string | null, at = Date.now()): boolean {
  return refreshExpiresAt !== null && new Date(refreshExpiresAt).getTime() - 2_000 <= at;
}

/** A token is due 60 s before it expires, or after half its lifetime if that is later. */
export function isDue(account: Pick<Account, "access_token" | "expires_at" | "tokenIssuedAt">): boolean {
  if (isExpired(account)) return true;
  const expiry = expiryOf(account)?.getTime() ?? Infinity;
  const lifetime = expiry - (account.tokenIssuedAt?.getTime() ?? 0);
  return expiry - Date.now() <= Math.min(DUE_MARGIN_MS, lifetime / 2);
}

type GrantColumns = Pick<Account, "access_token" | "refresh_token" | "expires_at" | "deadAt">;
type RefusalColumns = Partial<Pick<Account, "refusedAt" | "failures">>;

/** The state as people see it. A grant that has long been refused is offered a reconnect, and is still tried. */
export function stateOf(account: GrantColumns & RefusalColumns): GrantState {
  return isLongRefused(account) ? "reconnect_required" : knownStateOf(account);
}

export function isLongRefused({ refusedAt, failures }: RefusalColumns): boolean {
  return Boolean(failures && refusedAt && Date.now() - refusedAt.getTime() >= OFFER_RECONNECT_AFTER_MS);
}

export function knownStateOf(account: GrantColumns): GrantState {
  if (account.deadAt) return "reconnect_required";
  if (account.refresh_token) return "connected";
  if (!account.access_token) return "not_connected";
  return isExpired(account) ? "reconnect_required" : "connected";
}

/** False once the provider's settings name another issuer, which must never see these tokens. */
export function hasIssuer(provider: Provider, { issuer }: { issuer: string }): boolean {
  return issuer === plainIssuer(provider.issuer);
}

/** The account as it is now. Nobody else changes it until the transaction ends. */
export async function lockAccount(tx: Transaction, id: string): Promise<Account | null> {
  const [account] = await tx.$queryRaw<Account[]>`SELECT * FROM ${table("Account")} WHERE id = ${id} FOR NO KEY UPDATE`;
  return account ?? null;
}
