import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { sqltag as sql } from "@prisma/client/runtime/client";
import { refreshDb } from "@/lib/platform/db/client";
import { refreshPool } from "@/lib/platform/db/pool";
import { ownSince } from "@/lib/platform/db/site";
import { table } from "@/lib/platform/db/table";
import { lastErrorOf } from "@/lib/providers/oauth/provider-failures";
import type { RefreshFailure } from "@/lib/providers/oauth/refresh-request";
import type { Grant } from "@/lib/tokens/accounts/grant";
import { type GrantStore, queryGrant, rowsOf } from "./store";

// The right to spend a grant's refresh token. Times are the database's, since the clocks of two hosts may differ.
// The lease is short, and its holder renews it. One that has lapsed marks a refresh whose outcome nobody knows.

const LEASE_SECONDS = 6;
const RENEW_MS = 1_000;
/** How many renewals the holder of a lapsed lease must miss while the database takes writes. */
const MISSED_RENEWALS = 4;
export const FIRST_PAUSE_SECONDS = 2;
const MAX_PAUSE_SECONDS = 5 * 60;
const MAX_RETRY_AFTER_SECONDS = 60 * 60;
export const DEAD_PAUSE_SECONDS = 24 * 60 * 60;

/** `isRetry` says that the refresh before this one was interrupted. */
export type Leased = Grant & { isRetry: boolean };

/** The leased row. Undefined if another has the lease, refreshes are paused, or the grant is changed or inherited. */
export function takeLease(store: GrantStore, { id, generation }: Grant): Promise<Leased | undefined> {
  const statement = sql`
    UPDATE ${table(store.table)} AS leased
    SET "leaseId" = ${randomUUID()}, "leaseUntil" = now() + make_interval(secs => ${LEASE_SECONDS}), "retryAt" = NULL
    FROM (
      SELECT id, "leaseUntil" FROM ${table(store.table)}
      WHERE id = ${id} AND generation = ${generation} AND ("deadAt" IS NULL OR "keepAliveAt" IS NOT NULL)
        AND ("leaseUntil" IS NULL OR "leaseUntil" <= now() AND "leaseId" IS NULL)
        AND ("retryAt" IS NULL OR "retryAt" <= now()) AND "grantedAt" >= ${ownSince()}
      FOR NO KEY UPDATE SKIP LOCKED
    ) AS free
    WHERE leased.id = free.id
    RETURNING leased.*, free."leaseUntil" IS NOT NULL AS "isRetry"`;
  return queryGrant<Leased>(statement, refreshPool());
}

export function leaseStart({ leaseUntil }: Grant): Date {
  return new Date(Number(leaseUntil) - LEASE_SECONDS * 1000);
}

/** Renews the lease until `work` has ended. A renewal that fails is no reason to drop the provider's answer. */
export async function whileRenewing<Result>(store: GrantStore, leased: Grant, work: Promise<Result>): Promise<Result> {
  const renew = () => refreshDb().$executeRaw`
    UPDATE ${table(store.table)} SET "leaseUntil" = now() + make_interval(secs => ${LEASE_SECONDS})
    WHERE id = (
      SELECT id FROM ${table(store.table)}
      WHERE id = ${leased.id} AND "leaseId" = ${leased.leaseId} AND "leaseUntil" IS NOT NULL
      FOR NO KEY UPDATE SKIP LOCKED
    )`;
  const timer = setInterval(() => renew().catch(() => {}), RENEW_MS);
  return work.finally(() => clearInterval(timer));
}

/**
 * Frees a lapsed lease if its holder is gone, and says whether it has. A lease also lapses when the database takes no
 * writes, and its holder may then have the only live token. So this writes to the row as often as a holder would, and
 * goes on only if each write gets through at once and finds no renewal.
 */
export async function freeIfAbandoned(store: GrantStore, { id, leaseId, leaseUntil }: Grant): Promise<boolean> {
  if (!leaseId || !leaseUntil || leaseUntil > new Date()) return false;
  const setHolder = (holder: string | null) => refreshDb().$executeRaw`
    UPDATE ${table(store.table)} SET "leaseId" = ${holder}
    WHERE id = (
      SELECT id FROM ${table(store.table)} WHERE id = ${id} AND "leaseUntil" = ${leaseUntil} AND "leaseUntil" <= now()
        AND "leaseId" = ${leaseId}
      FOR NO KEY UPDATE SKIP LOCKED
    )`;
  for (let missed = 0; ; missed++) {
    const started = Date.now();
    if (!(await setHolder(leaseId)) || Date.now() - started > RENEW_MS) return false;
    if (missed === MISSED_RENEWALS) return (await setHolder(null)) > 0;
    await sleep(RENEW_MS);
  }
}

/** A lease that has passed to another caller stays theirs. */
export async function releaseLease(store: GrantStore, { id, leaseId }: Grant): Promise<void> {
  await rowsOf(store, refreshDb()).updateMany({ where: { id, leaseId }, data: { leaseId: null, leaseUntil: null } });
}

/** Gives up the lease, notes the failure, and pauses refreshes. */
export async function backOff(store: GrantStore, leased: Leased, failure: RefreshFailure): Promise<void> {
  const { id, leaseId, isRetry } = leased;
  // An outage says nothing about what became of the refresh before.
  const isInDoubt = Boolean(failure.isInterrupted || (isRetry && !failure.isRefusal));
  const mayBeDead = failure.mayBeDead === true;
  // After a refusal, the keep-alive job goes on trying although no caller asks.
  await refreshDb().$executeRaw`
    UPDATE ${table(store.table)}
    SET "leaseId" = NULL, "leaseUntil" = CASE WHEN ${isInDoubt} THEN date_trunc('second', now()) END,
      "retryAt" = pause.until, failures = failures + 1, "lastError" = ${lastErrorOf(failure.cause)},
      "failingSince" = coalesce(CASE WHEN failures > 0 THEN "failingSince" END, now()),
      "refusedAt" = coalesce(CASE WHEN failures > 0 THEN "refusedAt" END, CASE WHEN ${mayBeDead} THEN now() END),
      "keepAliveAt" = CASE
        WHEN "deadAt" IS NOT NULL AND "keepAliveAt" IS NOT NULL THEN pause.until
        WHEN "deadAt" IS NULL AND ${mayBeDead} THEN least("keepAliveAt", pause.until)
        ELSE "keepAliveAt" END
    FROM (SELECT now() + make_interval(secs => ${pauseSeconds(leased, failure)}) AS until) AS pause
    WHERE id = ${id} AND "leaseId" = ${leaseId} AND "leaseUntil" IS NOT NULL`;
}

/** As long as the provider asks, or twice as long at each failure. A grant that seems dead is tried daily. */
function pauseSeconds(
  { deadAt, failures, isRetry }: Leased,
  { isInterrupted, retryAfterSeconds }: RefreshFailure,
): number {
  if (deadAt) return DEAD_PAUSE_SECONDS;
  // A provider that still takes the spent token does so only for seconds.
  if (isInterrupted && !isRetry && !retryAfterSeconds) return FIRST_PAUSE_SECONDS;
  return retryAfterSeconds
    ? Math.min(retryAfterSeconds, MAX_RETRY_AFTER_SECONDS)
    : Math.min(FIRST_PAUSE_SECONDS * 2 ** failures, MAX_PAUSE_SECONDS);
}
