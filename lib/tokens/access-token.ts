import type { JsonObject } from "@/lib/platform/config/types";
import { db } from "@/lib/platform/db/client";
import { ignoreReadOnly } from "@/lib/platform/db/errors";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { loadProvider } from "@/lib/providers/supplied";
import { isImpersonating } from "@/lib/sessions/load";
import {
  detailsOf,
  expiryOf,
  type Grant,
  hasIssuer,
  isDue,
  isExpired,
  isLongRefused,
  knownStateOf,
  openToken,
  scopesOf,
} from "@/lib/tokens/accounts/grant";
import { missingScopes } from "@/lib/tokens/accounts/scopes";
import { accountStore } from "./account-store";
import { confirmDead, markDead } from "./dead";
import { refreshGrant } from "./refresh";
import type { GrantStore } from "./store";
import { watchRefreshes } from "./watch";

const WAIT_MS = 2_500;

export type TokenError =
  "not_connected" | "reconnect_required" | "scope_required" | "provider_unavailable" | "impersonating";
export type TokenFailure = { ok: false; error: TokenError };
export type AccessToken = {
  accessToken: string;
  expiresAt: Date | null;
  scopes: string[];
  accountId: string;
  /** What the token responses said about the grant, such as its `instance_url`. It is stored unencrypted. */
  details?: JsonObject;
};
export type AccessTokenResult = ({ ok: true } & AccessToken) | TokenFailure;

export type TokenOptions = {
  /** The token must cover all of these. */
  scopes?: string[];
  /** One of the user's accounts at that provider. By default, the oldest, even if its grant is dead. */
  accountId?: string;
  /** How long a refresh may hold the caller. The default, 2.5 s, suits a page; a job can afford more. */
  waitMs?: number;
};

export const tokenFailure = (error: TokenError): TokenFailure => ({ ok: false, error });

/**
 * A working access token, refreshed if it is due, or if it is the `rejectedToken` that an API has refused. It throws
 * only for a lost database or a missing key.
 */
export async function getAccessToken(
  userId: string,
  providerId: string,
  options: TokenOptions & { rejectedToken?: string } = {},
): Promise<AccessTokenResult> {
  const found = await findGrant(userId, providerId, options.accountId);
  return found ? workingToken(accountStore, found.provider, found.account, options) : tokenFailure("not_connected");
}

/** The same, for a row of any store. */
export async function workingToken(
  store: GrantStore,
  provider: Provider,
  grant: Grant,
  { rejectedToken, ...options }: TokenOptions & { rejectedToken?: string },
): Promise<AccessTokenResult> {
  if (await isImpersonating()) return tokenFailure("impersonating");
  // A token that has been replaced since needs no second refresh.
  const isCurrent = Boolean(rejectedToken) && openToken(grant, "access_token", store.table) === rejectedToken;
  const token = await tokenOf(store, provider, grant, { ...options, force: isCurrent });
  if (!token.ok || !isCurrent || grant.refresh_token) return token;
  return (await confirmDead(store, provider, grant, token.accessToken)) ? tokenFailure("reconnect_required") : token;
}

export async function findGrant(userId: string, providerId: string, accountId?: string) {
  // Prisma leaves out a condition whose value is undefined, and would find somebody else's account.
  if (typeof userId !== "string") throw new TypeError(`A user's id must be a string, not ${typeof userId}.`);
  const provider = await loadProvider(providerId);
  if (!provider) return undefined;
  const account = await db().account.findFirst({
    where: { userId, provider: provider.id, id: accountId },
    orderBy: [{ createdAt: "asc" }, { id: "asc" }],
  });
  return account ? { provider, account } : undefined;
}

/** The token of a row in hand. `force` asks for a newer token than the row's, due or not, if it can be refreshed. */
export async function tokenOf(
  store: GrantStore,
  provider: Provider,
  grant: Grant,
  { scopes = [], waitMs = WAIT_MS, force = false }: Omit<TokenOptions, "accountId"> & { force?: boolean } = {},
): Promise<AccessTokenResult> {
  watchRefreshes();
  if (!hasIssuer(provider, grant)) return tokenFailure("reconnect_required");
  if (knownStateOf(grant) === "reconnect_required" && !grant.deadAt) {
    await markDead(store, provider, grant, "expired").catch(ignoreReadOnly);
  }
  const stored = storedToken(store, provider, grant, scopes);
  if (!grant.refresh_token || !(force || isDue(grant))) return stored;
  if (!stored.ok && stored.error !== "provider_unavailable") return stored;

  const { grant: latest, isRenewed } = await refreshGrant(store, provider, grant, waitMs);
  if (!latest) return tokenFailure("not_connected");
  const token = storedToken(store, provider, latest, scopes);
  // While the provider is away, a token that is only due still serves.
  const isGood = isRenewed || wasJustGivenAgain(latest) || !(force || isExpired(latest));
  if (token.ok ? isGood : token.error !== "provider_unavailable") return token;
  return tokenFailure(isLongRefused(latest) ? "reconnect_required" : "provider_unavailable");
}

/** Refreshes pause without a failure only after one that brought the same token. */
function wasJustGivenAgain({ retryAt, failures }: Grant): boolean {
  return failures === 0 && Number(retryAt) > Date.now();
}

/** Refreshes a grant although nobody asks. For one whose death is only inferred, this is the daily try. */
export async function keepGrantAlive(
  store: GrantStore,
  provider: Provider,
  grant: Grant,
  waitMs: number,
): Promise<void> {
  if (!grant.deadAt) await tokenOf(store, provider, grant, { force: true, waitMs });
  else if (hasIssuer(provider, grant)) await refreshGrant(store, provider, grant, waitMs);
}

/** What the row holds, however old. */
function storedToken(store: GrantStore, provider: Provider, grant: Grant, wanted: string[]): AccessTokenResult {
  const state = knownStateOf(grant);
  if (state !== "connected") return tokenFailure(state);
  const scopes = scopesOf(grant);
  if (missingScopes(provider, scopes, wanted).length > 0) return tokenFailure("scope_required");
  const accessToken = openToken(grant, "access_token", store.table);
  if (!accessToken) return tokenFailure("provider_unavailable");
  const token = { ok: true, accessToken, expiresAt: expiryOf(grant), scopes, accountId: grant.id } as const;
  const details = detailsOf(grant);
  return Object.keys(details).length > 0 ? { ...token, details } : token;
}
