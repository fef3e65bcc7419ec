import { setTimeout as sleep } from "node:timers/promises";
import { inBackground, waitAtMost } from "@/lib/platform/background";
import { perProcess } from "@/lib/platform/config/per-process";
import { settings } from "@/lib/platform/config/settings";
import { db } from "@/lib/platform/db/client";
import { isDatabaseDown } from "@/lib/platform/db/errors";
import { isInherited } from "@/lib/platform/db/site";
import { providerLabel } from "@/lib/platform/features";
import { log } from "@/lib/platform/log/log";
import { count } from "@/lib/platform/metrics/metrics";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { requestRefresh } from "@/lib/providers/oauth/refresh-request";
import { type Grant, isExpired, openToken } from "@/lib/tokens/accounts/grant";
import { FIRST_PAUSE_SECONDS, freeIfAbandoned, type Leased, takeLease, whileRenewing } from "./lease";
import { saveRefresh } from "./save-refresh";
import { type GrantStore, rowsOf } from "./store";

const FIRST_POLL_MS = 20;
const MAX_POLL_MS = 250;

/** `grant` is null once it is deleted. `isRenewed` says that its access token is newer than the caller's. */
export type Refreshed = { grant: Grant | null; isRenewed: boolean };

const underWay = perProcess("refreshes", () => new Map<string, { startedAt: number; work: Promise<Refreshed> }>());

/**
 * Starts a refresh, or joins the one that this process has under way. The wait counts from its start, so a provider
 * that hangs holds up only the first callers. A caller that stops waiting never stops the refresh.
 */
export async function refreshGrant(
  store: GrantStore,
  provider: Provider,
  grant: Grant,
  waitMs: number,
): Promise<Refreshed> {
  const key = `${grant.id} ${grant.generation}`;
  let refresh = underWay.get(key);
  if (!refresh) {
    const work = refreshOrWait(store, provider, grant)
      .catch((cause) => {
        // Nothing has been spent, and a token that has not expired still serves.
        if (!isDatabaseDown(cause)) throw cause;
        log.warn({ cause, accountId: grant.id }, "A refresh has to wait for the database");
        return { grant, isRenewed: false };
      })
      .finally(() => underWay.delete(key));
    refresh = { startedAt: Date.now(), work };
    underWay.set(key, refresh);
    inBackground("Refreshing a token", work);
  }

  let refreshed: Refreshed = { grant, isRenewed: false };
  const finished = refresh.work.then((result) => {
    refreshed = result;
  });
  await waitAtMost(refresh.startedAt + waitMs - Date.now(), finished);
  return refreshed;
}

/** Takes the lease and refreshes, or watches the row until the lease's holder has finished or is gone. */
async function refreshOrWait(store: GrantStore, provider: Provider, first: Grant): Promise<Refreshed> {
  let grant: Grant | null = first;
  // Opened before any lease is taken, so that a missing key leaves the row untouched.
  for (
    let pollMs = FIRST_POLL_MS;
    openToken(grant, "refresh_token", store.table);
    pollMs = Math.min(pollMs * 2, MAX_POLL_MS)
  ) {
    const leased = await takeLease(store, grant);
    if (leased) return whileRenewing(store, leased, refreshUnderLease(store, provider, leased));
    if (await isInherited(db(), grant.grantedAt)) break;
    grant = await rowsOf(store, db()).findUnique({ where: { id: first.id } });
    if (grant && !grant.deadAt && isNewer(grant, first)) return { grant, isRenewed: true };
    if (grant && (await freeIfAbandoned(store, grant))) continue;
    if (!grant || grant.deadAt || Number(grant.retryAt) > Date.now()) break;
    await sleep(pollMs);
  }
  return { grant, isRenewed: false };
}

async function refreshUnderLease(store: GrantStore, provider: Provider, leased: Leased): Promise<Refreshed> {
  const entry = { table: store.table, accountId: leased.id, provider: leased.provider };
  unsaved().add(entry);
  try {
    const answer = await requestRefresh(provider, openToken(leased, "refresh_token", store.table) ?? "");
    count("token_refreshes", { provider: providerLabel(provider.id), outcome: answer.kind });
    const grant = await saveRefresh(store, provider, leased, answer);
    // No timer outlasts a request on Vercel, so there the request stays for the second try.
    if (settings().environment.VERCEL && grant?.leaseUntil && !leased.isRetry) {
      const retry = sleep(FIRST_PAUSE_SECONDS * 1000).then(() => refreshOrWait(store, provider, grant));
      inBackground("Trying a refresh again", retry);
    }
    return { grant, isRenewed: answer.kind === "tokens" || isNewer(grant, leased) };
  } finally {
    unsaved().delete(entry);
  }
}

/** A process that exits during a refresh names the grant, and does not report success. */
const unsaved = () =>
  perProcess("unsaved refreshes", () => {
    const entries = new Set<object>();
    process.on("exit", (code) => {
      for (const entry of entries)
        log.error(entry, "The process ends before a refresh is saved. The grant may be lost.");
      if (entries.size > 0 && code === 0) process.exitCode = 1;
    });
    return entries;
  });

function isNewer(grant: Grant | null, than: Grant): boolean {
  return grant !== null && grant.generation !== than.generation && !isExpired(grant);
}
