import pLimit from "p-limit";
import { currentRun } from "@/lib/jobs/queue/run";
import { PARTS } from "@/lib/jobs/queue/share";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { log } from "@/lib/platform/log/log";
import { loadProvider } from "@/lib/providers/supplied";
import { allEnded, openLanes } from "./lanes";

const PAGE_SIZE = 100;
const CONCURRENCY = 10;
const HANGS_AFTER_MS = 1_000;

/** The visits in this process that hang right now. The parts of a job learn of them from one another. */
const hanging = new Set<{ provider: string }>();
const hangs = (provider: string) => [...hanging].some((visit) => visit.provider === provider);

/** As `waitMs` for a token. Unlike a page, a job can wait out a slow refresh. */
export const JOB_WAIT_MS = 25_000;

export type GrantOwner = { userId: string; accountId: string };

/**
 * Calls `run` for each user's live grant at a provider, ten at a time by default. A throw is logged and stops no other.
 * Inside a job, a run that was cut short goes on where it stopped, and one whose process died repeats up to 100 grants.
 * The counts cover only this call.
 */
export async function forEachGrant(
  provider: string,
  run: (grant: GrantOwner) => unknown,
  { concurrency = CONCURRENCY } = {},
): Promise<{ done: number; failed: number }> {
  const id = (await loadProvider(provider))?.id;
  return id ? forEachGrantAt([id], (grant) => run(grant), concurrency) : { done: 0, failed: 0 };
}

/** The same at several providers side by side, so that one which hangs holds up no other. */
export async function forEachGrantAt(
  providerIds: string[],
  run: (grant: GrantOwner, providerId: string) => unknown,
  concurrency = CONCURRENCY,
): Promise<{ done: number; failed: number }> {
  const counts = { done: 0, failed: 0 };
  const current = currentRun.getStore();
  const walks = current && ++current.walks;
  const inLane = openLanes(concurrency);
  const unfinished = new Set(providerIds);

  /** The other providers' grants in the job's next part need not wait for one that hangs in this part. */
  function makeRoomIfStuck() {
    const isStuck = unfinished.size > 0 && [...unfinished].every(hangs);
    if (isStuck && providerIds.length > 1) current?.makeRoom();
  }

  async function watch(provider: string, work: Promise<void>) {
    const visit = { provider };
    const timer = setTimeout(() => {
      hanging.add(visit);
      makeRoomIfStuck();
    }, HANGS_AFTER_MS);
    await work;
    clearTimeout(timer);
    hanging.delete(visit);
  }

  async function walk(provider: string) {
    const cursor = current && { job: current.job, walk: `${provider} ${walks}` };
    const saved = cursor && (await inLane(() => db().jobCursor.findUnique({ where: { job_walk: cursor } })));
    let after = saved?.accountId ?? "";

    async function visit({ id: accountId, userId }: { id: string; userId: string }) {
      if (current?.signal.aborted) return;
      after = accountId; // Visits start in order, and all that have started end before the cursor is saved.
      try {
        await run({ userId, accountId }, provider);
        counts.done += 1;
      } catch (cause) {
        counts.failed += 1;
        log.warn({ cause, job: current?.job, provider, accountId }, "A job failed for one grant");
      }
    }

    for (;;) {
      const page = await inLane(() => nextPage(provider, after, Math.max(PAGE_SIZE, concurrency), current?.part));
      if (page.length === 0) return;
      current?.signal.throwIfAborted();
      await pLimit(concurrency).map(page, (grant) => {
        const start = () => watch(provider, visit(grant));
        return hangs(provider) ? start() : inLane(start);
      });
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

  await allEnded(
    providerIds.map(async (provider) => {
      await walk(provider);
      unfinished.delete(provider);
      makeRoomIfStuck();
    }),
  );
  return counts;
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
