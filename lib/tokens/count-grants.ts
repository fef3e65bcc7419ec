import { Prisma } from "#prisma-client";
import { inBackground } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";

/** Up to this many grants are counted at each look. */
export const LIVE_COUNT_LIMIT = 20_000;
const RECOUNT_MS = 5 * 60_000;

export type GrantCount = {
  provider: string;
  issuer: string;
  working: number;
  failing: number;
  dead: number;
  /** Of the grant that last began to fail: that time in ISO 8601, and its latest error. */
  lastError: [at: string, error: string] | null;
};

type Counted = { counts: GrantCount[]; countedAt: Date };

/** Counting reads every account. So a large count is stored for all processes, and renewed in the background. */
export async function countGrants(): Promise<Counted> {
  const stored = await db().grantCount.findFirst();
  if (!stored) return recount();
  if (stored.dueAt <= new Date()) {
    const claimed = await db().grantCount.updateMany({ where: { dueAt: stored.dueAt }, data: { dueAt: nextTime() } });
    if (claimed.count > 0) inBackground("Counting grants", recount());
  }
  return { counts: stored.counts as GrantCount[], countedAt: stored.countedAt };
}

/** In SQL, whether an account has a grant, or has had one. */
export const isGrant = Prisma.sql`(access_token IS NOT NULL OR refresh_token IS NOT NULL OR "deadAt" IS NOT NULL)`;

/** In SQL, knownStateOf's `reconnect_required`. */
export const isDead = () => Prisma.sql`("deadAt" IS NOT NULL
  OR (refresh_token IS NULL AND coalesce(expires_at <= ${Math.floor(Date.now() / 1000)}::bigint, false)))`;

const nextTime = () => new Date(Date.now() + RECOUNT_MS);

async function recount(): Promise<Counted> {
  const countedAt = new Date();
  const counts = await db().$queryRaw<GrantCount[]>`
    SELECT provider, issuer,
      count(*) FILTER (WHERE NOT is_dead AND failures = 0)::int AS working,
      count(*) FILTER (WHERE NOT is_dead AND failures > 0)::int AS failing,
      count(*) FILTER (WHERE is_dead)::int AS dead,
      max(ARRAY[to_char("failingSince" AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'), "lastError"])
        FILTER (WHERE (failures > 0 OR "deadAt" IS NOT NULL) AND "failingSince" IS NOT NULL AND "lastError" IS NOT NULL)
        AS "lastError"
    FROM (
      SELECT *, ${isDead()} AS is_dead FROM ${table("Account")} WHERE ${isGrant}
    ) AS grants
    GROUP BY provider, issuer`;

  const total = counts.reduce((sum, { working, failing, dead }) => sum + working + failing + dead, 0);
  const row = { id: 1, counts, countedAt, dueAt: nextTime() };
  if (total > LIVE_COUNT_LIMIT) await db().grantCount.upsert({ where: { id: 1 }, create: row, update: row });
  else await db().grantCount.deleteMany();
  return { counts, countedAt };
}
