import { afterCommit } from "@/lib/platform/db/after-commit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { isInherited } from "@/lib/platform/db/site";
import { log } from "@/lib/platform/log/log";
import { askProvider, ignoreProviderError } from "@/lib/providers/oauth/ask";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { metadataOf } from "@/lib/providers/oauth/metadata";
import { lastErrorOf } from "@/lib/providers/oauth/provider-failures";
import { saysDead } from "@/lib/providers/oauth/refresh-request";
import type { Grant } from "@/lib/tokens/accounts/grant";
import { DEAD_PAUSE_SECONDS } from "./lease";
import { type DeathReason, type GrantStore, lockGrant, rowsOf } from "./store";

/**
 * Notes that a grant needs a reconnect. One whose death is `inferred` is tried again daily, until a refusal confirms it.
 * The tokens and the generation stay, so the late answer to an earlier refresh can still bring it back.
 */
export async function markDead(
  store: GrantStore,
  provider: Provider,
  grant: Grant,
  reason: DeathReason,
  cause?: string,
): Promise<void> {
  await db().$transaction((tx) => markDeadIn(store, tx, provider, grant, reason, cause));
}

/** The same, as a part of the caller's transaction. */
export async function markDeadIn(
  store: GrantStore,
  tx: Transaction,
  provider: Provider,
  grant: Grant,
  reason: DeathReason,
  cause?: string,
): Promise<void> {
  const { id, generation } = grant;
  const current = await lockGrant(store, tx, id);
  if (current?.generation !== generation) return;
  // A copy must not suspend or mail the people whose grants it inherited.
  if (await isInherited(tx, current.grantedAt)) return;
  const confirms = reason === "refused" && current.keepAliveAt !== null;
  if (current.deadAt && !confirms) return;

  const now = new Date();
  const nextTry = reason === "inferred" ? new Date(now.getTime() + DEAD_PAUSE_SECONDS * 1000) : null;
  const data = {
    deadAt: current.deadAt ?? now,
    keepAliveAt: nextTry,
    retryAt: nextTry,
    failingSince: (current.failures > 0 && current.failingSince) || now,
    lastError: cause ? lastErrorOf(cause) : null,
  };
  await rowsOf(store, tx).updateMany({ where: { id }, data });
  await store.died(tx, provider, current, reason);
  if (current.deadAt) return;
  await afterCommit(tx, () => log.info({ provider: provider.id, accountId: id, cause }, "A grant needs a reconnect"));
}

/** For a grant with no refresh token. One API's refusal may have reasons of its own, so userinfo decides. */
export async function confirmDead(
  store: GrantStore,
  provider: Provider,
  grant: Grant,
  accessToken: string,
): Promise<boolean> {
  const answer = await probeToken(provider, accessToken);
  if (!answer?.isRefused) return false;
  await markDead(store, provider, grant, "refused", `Userinfo answered ${answer.status}.`);
  return true;
}

/** Whether the provider still takes this token. Undefined if it has no userinfo, or cannot be reached. */
export async function probeToken(provider: Provider, accessToken: string) {
  if (!provider.callsUserinfo) return undefined;
  const url = (await metadataOf(provider).catch(ignoreProviderError))?.userinfo_endpoint;
  const headers = { ...provider.apiHeaders, authorization: `Bearer ${accessToken}` };
  const answer = url && (await askProvider(url, { headers, send: provider.guard }).catch(ignoreProviderError));
  return answer ? { status: answer.status, isRefused: answer.status === 401 || saysDead(provider, answer) } : undefined;
}
