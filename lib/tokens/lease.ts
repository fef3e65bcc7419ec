import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { lastErrorOf } from "@/lib/providers/oauth/last-error";
import { REFRESH_DEADLINE_MS, type RefreshFailure } from "@/lib/providers/oauth/refresh-request";
import type { Grant } from "@/lib/tokens/accounts/grant";
import { type GrantStore, rowsOf } from "./store";

// The right to spend a grant's refresh token. Times are the database's, since the clocks of two hosts may differ.

const LEASE_SECONDS = REFRESH_DEADLINE_MS / 1000 + 5;
const FIRST_PAUSE_SECONDS = 2;
const MAX_PAUSE_SECONDS = 5 * 60;
const MAX_RETRY_AFTER_SECONDS = 60 * 60;
export const DEAD_PAUSE_SECONDS = 24 * 60 * 60;

/** The leased row. Undefined if another has the lease, refreshes are paused, or the grant has changed. */
export async function takeLease(store: GrantStore, { id, generation }: Grant): Promise<Grant | undefined> {
  const [leased] = await db().$queryRaw<Grant[]>`
    UPDATE ${table(store.table)} SET "leaseUntil" = now() + make_interval(secs => ${LEASE_SECONDS}), "retryAt" = NULL
    WHERE id = ${id} AND generation = ${generation} AND ("deadAt" IS NULL OR "keepAliveAt" IS NOT NULL)
      AND ("leaseUntil" IS NULL OR "leaseUntil" <= now())
      AND ("retryAt" IS NULL OR "retryAt" <= now())
    RETURNING *`;
  return leased;
}

export function leaseStart({ leaseUntil }: Grant): Date {
  return new Date(Number(leaseUntil) - LEASE_SECONDS * 1000);
}

/** A lease that has passed to another caller stays theirs. */
export async function releaseLease(store: GrantStore, { id, leaseUntil }: Grant): Promise<void> {
  await rowsOf(store, db()).updateMany({ where: { id, leaseUntil }, data: { leaseUntil: null } });
}

/** Gives up the lease, notes the failure, and pauses refreshes. */
export async function backOff(store: GrantStore, leased: Grant, failure: RefreshFailure): Promise<void> {
  const { id, leaseUntil } = leased;
  const mayBeDead = failure.mayBeDead === true;
  // After a refusal, the keep-alive job goes on trying although no caller asks.
  await db().$executeRaw`
    UPDATE ${table(store.table)}
    SET "leaseUntil" = NULL, "retryAt" = pause.until, failures = failures + 1, "lastError" = ${lastErrorOf(failure.cause)},
      "failingSince" = coalesce(CASE WHEN failures > 0 THEN "failingSince" END, now()),
      "refusedAt" = coalesce(CASE WHEN failures > 0 THEN "refusedAt" END, CASE WHEN ${mayBeDead} THEN now() END),
      "keepAliveAt" = CASE
        WHEN "deadAt" IS NOT NULL AND "keepAliveAt" IS NOT NULL THEN pause.until
        WHEN "deadAt" IS NULL AND ${mayBeDead} THEN least("keepAliveAt", pause.until)
        ELSE "keepAliveAt" END
    FROM (SELECT now() + make_interval(secs => ${pauseSeconds(leased, failure)}) AS until) AS pause
    WHERE id = ${id} AND "leaseUntil" = ${leaseUntil}`;
}

/** As long as the provider asks, or twice as long at each failure. A grant that seems dead is tried daily. */
function pauseSeconds({ deadAt, failures }: Grant, { retryAfterSeconds }: RefreshFailure): number {
  if (deadAt) return DEAD_PAUSE_SECONDS;
  return retryAfterSeconds
    ? Math.min(retryAfterSeconds, MAX_RETRY_AFTER_SECONDS)
    : Math.min(FIRST_PAUSE_SECONDS * 2 ** failures, MAX_PAUSE_SECONDS);
}
