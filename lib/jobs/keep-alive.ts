import { enqueue } from "@/lib/jobs/queue/enqueue";
import { defineJob, type Job } from "@/lib/jobs/queue/job";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { log } from "@/lib/platform/log/log";
import { providers } from "@/lib/providers/registry";
import { loadProvider, suppliedPatterns } from "@/lib/providers/supplied";
import { keepGrantAlive } from "@/lib/tokens/access-token";
import { grantStores } from "@/lib/tokens/account-store";
import type { Grant } from "@/lib/tokens/accounts/grant";
import type { GrantStore } from "@/lib/tokens/store";
import { JOB_WAIT_MS } from "./for-each-grant";

const LANES = 4;
const BATCH_SIZE = 16;
const RETRY_MINUTES = 5;

/** Refreshes the grants that have lain idle for so long that their provider might end them, and retries refused ones. */
export const keepAlive: Job = defineJob({
  name: "keep-alive",
  cron: "* * * * *",
  overlap: true,
  async run({ signal }) {
    let hasAskedForHelp = false;

    async function lane(store: GrantStore) {
      while (!signal.aborted) {
        const batch = await claimDue(store);
        if (batch.length === 0) return;
        if (batch.length === BATCH_SIZE && !hasAskedForHelp) {
          hasAskedForHelp = true;
          await enqueue(keepAlive); // An idle worker takes this run, and asks the next.
        }
        await Promise.all(batch.map((grant) => refresh(store, grant)));
      }
    }

    // No lane is left running when another fails.
    const lanes = (await grantStores()).flatMap((store) => Array.from({ length: LANES }, () => lane(store)));
    await Promise.allSettled(lanes);
    await Promise.all(lanes);
    signal.throwIfAborted();
  },
});

/** Putting a grant's time off hides it from other workers, and is the retry if no refresh sets a later one. */
function claimDue(store: GrantStore): Promise<Grant[]> {
  const ids = providers().map((provider) => provider.id);
  return db().$queryRaw<Grant[]>`
    UPDATE ${table(store.table)} SET "keepAliveAt" = now() + make_interval(mins => ${RETRY_MINUTES})
    WHERE id = ANY (ARRAY(
      SELECT id FROM ${table(store.table)} WHERE "keepAliveAt" <= now()
        AND (provider = ANY (${ids}) OR provider LIKE ANY (${suppliedPatterns()}::text[]))
      ORDER BY "keepAliveAt" LIMIT ${BATCH_SIZE} FOR NO KEY UPDATE SKIP LOCKED
    ))
    RETURNING *`;
}

async function refresh(store: GrantStore, grant: Grant): Promise<void> {
  try {
    const provider = await loadProvider(grant.provider);
    if (provider) await keepGrantAlive(store, store.providerFor?.(provider, grant) ?? provider, grant, JOB_WAIT_MS);
  } catch (cause) {
    log.error({ cause, accountId: grant.id }, "A grant could not be kept alive");
  }
}
