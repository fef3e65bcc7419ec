import { db, refreshDb } from "@/lib/platform/db/client";
import { untilStored } from "@/lib/platform/db/until-stored";
import { log } from "@/lib/platform/log/log";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { RefreshAnswer, RefreshFailure } from "@/lib/providers/oauth/refresh-request";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import { detailsOf, type Grant, isDue, openToken, sealToken } from "@/lib/tokens/accounts/grant";
import { markDead } from "./dead";
import { hasProofOfDeath, proofColumns } from "./infer-death";
import { backOff, type Leased, releaseLease } from "./lease";
import { queueRevocation, revokeNow } from "./revoke";
import { accessColumns, keepAliveTime, pickDetails, tokenNamesOf } from "./save-grant";
import { type GrantStore, lockGrant, rowsOf } from "./store";

const SAME_TOKEN_PAUSE_MS = 10_000;

/**
 * Writes what a refresh brought, on condition of the grant's generation and not of the lease, which may have lapsed.
 * Gives the grant as it then is, or null if it was deleted meanwhile.
 */
export async function saveRefresh(
  store: GrantStore,
  provider: Provider,
  leased: Leased,
  answer: RefreshAnswer,
): Promise<Grant | null> {
  // The answer may hold the only live refresh token.
  return untilStored(async () => {
    if (answer.kind === "tokens") return saveTokens(store, provider, leased, answer.tokens);
    if (answer.kind === "failed") await saveFailure(store, provider, leased, answer);
    else await saveDeath(store, provider, leased, answer.cause);
    return rowsOf(store, db()).findUnique({ where: { id: leased.id } });
  });
}

async function saveTokens(store: GrantStore, provider: Provider, leased: Grant, tokens: Tokens): Promise<Grant | null> {
  const { id, generation } = leased;
  // Some providers answer an early refresh with the same token. Each report of it must not cost another refresh.
  const isSame = !isDue(leased) && openToken(leased, "access_token", store.table) === tokens.accessToken;
  const [saved] = await rowsOf(store, refreshDb()).updateManyAndReturn({
    where: { id, generation },
    data: {
      ...accessColumns(id, tokens, store.table),
      ...proofColumns(provider, leased),
      // RFC 6749 §6: a new refresh token is optional. Without one, the stored token stays in use.
      refresh_token: tokens.refreshToken && sealToken(id, "refresh_token", tokens.refreshToken, store.table),
      tokenNames: tokens.refreshToken ? tokenNamesOf(provider, tokens.refreshToken) : undefined,
      scope: tokens.scopes?.join(" ") || undefined,
      keepAliveAt: keepAliveTime(tokens),
      details: { ...detailsOf(leased), ...pickDetails(provider, tokens) },
      retryAt: isSame ? new Date(Date.now() + SAME_TOKEN_PAUSE_MS) : null,
      leaseUntil: null,
      leaseId: null,
    },
  });
  if (saved) {
    store.refreshed?.(provider, saved, tokens);
    return saved;
  }

  // The answer is late: a sign-in, another refresh or an unlink came first.
  if (tokens.refreshToken) await saveRotation(store, leased, tokens.refreshToken);
  await releaseLease(store, leased);
  const grant = await rowsOf(store, db()).findUnique({ where: { id } });
  if (!grant?.access_token && !grant?.refresh_token)
    await revokeNow(await queueRevocation(db(), provider, leased, tokens));
  return grant;
}

/** Stores the successor of the refresh token that was spent, unless the grant has got a newer one. */
async function saveRotation(store: GrantStore, leased: Grant, successor: string): Promise<void> {
  const { id } = leased;
  await refreshDb().$transaction(async (tx) => {
    const grant = await lockGrant(store, tx, id);
    // A grant that the provider has revoked meanwhile stays dead.
    if (!grant || Number(grant.revokedAt) !== Number(leased.revokedAt)) return;
    const stored = openToken(grant, "refresh_token", store.table);
    if (stored !== null && stored !== openToken(leased, "refresh_token", store.table)) return;
    const refresh_token = sealToken(id, "refresh_token", successor, store.table);
    await rowsOf(store, tx).updateMany({
      where: { id },
      data: {
        refresh_token,
        tokenNames: [],
        generation: { increment: 1 },
        deadAt: null,
        keepAliveAt: leased.keepAliveAt,
      },
    });
  });
}

async function saveFailure(
  store: GrantStore,
  provider: Provider,
  leased: Leased,
  failure: RefreshFailure,
): Promise<void> {
  if (failure.refreshToken) await saveRotation(store, leased, failure.refreshToken);
  const isDead = failure.mayBeDead && !leased.deadAt && (await hasProofOfDeath(provider, leased));
  await backOff(store, leased, failure);
  if (isDead) return markDead(store, provider, leased, "inferred", failure.cause);
  const fields = { provider: provider.id, accountId: leased.id, cause: failure.cause };
  if (!failure.isRefusal || leased.deadAt) log.warn(fields, "A refresh failed, and will be tried again");
  else log.error(fields, "A refresh was refused. Check the provider's client id and secret.");
}

async function saveDeath(store: GrantStore, provider: Provider, leased: Grant, cause: string): Promise<void> {
  await markDead(store, provider, leased, "refused", cause);
  await releaseLease(store, leased);
}
