import pLimit from "p-limit";
import { currentRun } from "@/lib/jobs/queue/run";
import { PARTS } from "@/lib/jobs/queue/share";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { log } from "@/lib/platform/log/log";
import { loadProvider } from "@/lib/providers/supplied";

const PAGE_SIZE = 100;

/** As `waitMs` for a token. Unlike a page, a job can wait out a slow refresh. */
export const JOB_WAIT_MS = 25_000;

export type GrantOwner = { userId: string; accountId: string };

/**
 * Calls `run` for each live grant at a provider, a few at a time. A throw is logged and stops no other. Inside a job,
 * a run that was cut short goes on where it stopped, and one whose process died repeats a page at most.
 */
export async function forEachGrant(
  provider: string,
  run: (grant: GrantOwner) => unknown,
  { concurrency = 10 } = {},
): Promise<{ done: number; failed: number }> {
  const counts = { done: 0, failed: 0 };
  const id = (await loadProvider(provider))?.id;
  if (!id) return counts;

  const current = currentRun.getStore();
  const cursor = current && { job: current.job, walk: `${id} ${++current.walks}` };
  const saved = cursor && (await db().jobCursor.findUnique({ where: { job_walk: cursor } }));
  let after = saved?.accountId ?? "";

  async function visit({ id: accountId, userId }: { id: string; userId: string }) {
    if (current?.signal.aborted) return;
    after = accountId; // Visits start in order, and all that have started end before the cursor is saved.
    try {
      await run({ userId, accountId });
      counts.done += 1;
    } catch (cause) {
      counts.failed += 1;
      log.warn({ cause, job: current?.job, provider: id, accountId }, "A job failed for one grant");
    }
  }

  for (;;) {
    const page = await nextPage(id, after, Math.max(PAGE_SIZE, concurrency), current?.part);
    if (page.length === 0) return counts;
    current?.signal.throwIfAborted();
    await pLimit(concurrency).map(page, visit);
    if (cursor) {
      const position = { accountId: after };
      await db().jobCursor.upsert({
        where: { job_walk: cursor },
        create: { ...cursor, ...position },
        update: position,
      });
    }
  }
}

/** Parts go by a hash, since imported ids may all begin alike. */
function nextPage(provider: string, after: string, size: number, part?: number) {
  return db().$queryRaw<{ id: string; userId: string }[]>`
    SELECT id, "userId" FROM ${table("Account")}
    WHERE provider = ${provider} AND id > ${after} AND "deadAt" IS NULL
      AND (access_token IS NOT NULL OR refresh_token IS NOT NULL)
      AND (${part === undefined} OR get_byte(sha256(convert_to(id, 'UTF8')), 0) % ${PARTS}::int = ${part ?? 0}::int)
    ORDER BY id LIMIT ${size}`;
}
