import { sqltag as sql } from "@prisma/client/runtime/client";
import { enqueue } from "@/lib/jobs/queue/enqueue";
import { defineJob, type Job } from "@/lib/jobs/queue/job";
import { waitAtMost } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { ownSince } from "@/lib/platform/db/site";
import { table } from "@/lib/platform/db/table";
import { log } from "@/lib/platform/log/log";
import { providers } from "@/lib/providers/registry";
import { loadProvider, suppliedPatterns } from "@/lib/providers/supplied";
import { keepGrantAlive } from "@/lib/tokens/access-token";
import { claimsOfRefresh, grantStores } from "@/lib/tokens/account-store";
import type { Grant } from "@/lib/tokens/accounts/grant";
import { type GrantStore, queryGrant } from "@/lib/tokens/store";
import { watchRefreshes } from "@/lib/tokens/watch";
import { JOB_WAIT_MS } from "./for-each-grant";
import { allEnded, openLanes } from "./lanes";

/** More would refresh a backlog sooner at a slow provider, and a killed process would lose more answers. */
const LANES = 10;
const LOOK_AGAIN_MS = 5_000;
const RETRY_MINUTES = 5;

/** Refreshes the grants that have lain idle for so long that their provider might end them, and retries refused ones. */
export const keepAlive: Job = defineJob({
  name: "keep-alive",
  cron: "* * * * *",
  overlap: true,
  async run({ signal }) {
    watchRefreshes();
    const inLane = openLanes(LANES);
    const busy = new Map<string, Promise<void>>();

    async function refreshNext(store: GrantStore, provider: string): Promise<Grant | undefined> {
      const grant = signal.aborted ? undefined : await claimDue(store, provider);
      if (grant) await refresh(store, grant);
      return grant;
    }

    /** A grant's claims are read during the next refresh. If more piled up, they would slow the saving of tokens. */
    async function refreshAll(store: GrantStore, provider: string) {
      let last: Grant | undefined;
      do [last] = await Promise.all([inLane(() => refreshNext(store, provider)), last && claimsOfRefresh(last.id)]);
      while (last);
    }

    try {
      // A provider that hangs makes the run long, and other providers' grants fall due meanwhile.
      do {
        const backlogs = (await findBacklogs()).filter(({ key }) => !busy.has(key));
        // An idle worker takes this run, and asks the next.
        if (backlogs.some(({ due }) => due >= LANES)) await enqueue(keepAlive);
        for (const { key, store, provider, due } of backlogs) {
          const work = allEnded(Array.from({ length: Math.min(due, LANES) }, () => refreshAll(store, provider)));
          busy.set(key, work);
          // One that fails stays, and fails the run.
          work.then(
            () => busy.delete(key),
            () => {},
          );
        }
        await waitAtMost(LOOK_AGAIN_MS, Promise.all(busy.values()));
      } while (busy.size > 0 && !signal.aborted);
    } finally {
      await allEnded([...busy.values()]);
    }
    signal.throwIfAborted();
  },
});

/** How many grants are due in each store at each provider. */
async function findBacklogs() {
  const ids = providers().map((provider) => provider.id);
  const ofStores = (await grantStores()).map(async (store) => {
    const rows = await db().$queryRaw<{ provider: string; due: number }[]>`
      SELECT provider, count(*)::int AS due FROM ${table(store.table)} WHERE "keepAliveAt" <= now()
        AND "grantedAt" >= ${ownSince()}
        AND (provider = ANY (${ids}) OR provider LIKE ANY (${suppliedPatterns()}::text[]))
      GROUP BY provider`;
    return rows.map((row) => ({ ...row, store, key: `${store.table} ${row.provider}` }));
  });
  return (await Promise.all(ofStores)).flat();
}

/** Putting a grant's time off hides it from other workers, and is the retry if no refresh sets a later one. */
function claimDue(store: GrantStore, provider: string): Promise<Grant | undefined> {
  return queryGrant(sql`
    UPDATE ${table(store.table)} SET "keepAliveAt" = now() + make_interval(mins => ${RETRY_MINUTES})
    WHERE id = (
      SELECT id FROM ${table(store.table)} WHERE provider = ${provider} AND "keepAliveAt" <= now()
        AND "grantedAt" >= ${ownSince()}
      ORDER BY "keepAliveAt" LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED
    )
    RETURNING *`);
}

async function refresh(store: GrantStore, grant: Grant): Promise<void> {
  try {
    const provider = await loadProvider(grant.provider);
    if (provider) await keepGrantAlive(store, store.providerFor?.(provider, grant) ?? provider, grant, JOB_WAIT_MS);
  } catch (cause) {
    log.error({ cause, accountId: grant.id }, "A grant could not be kept alive");
  }
}
