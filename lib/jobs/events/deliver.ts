import pLimit from "p-limit";
import type { Delivery } from "#prisma-client";
import { inBackground, waitAtMost } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { isForeignKeyViolation, isRowMissing } from "@/lib/platform/db/errors";
import { log, messageOf } from "@/lib/platform/log/log";
import { count } from "@/lib/platform/metrics/metrics";
import { callHandler } from "./handlers";
import { type Among, dataOf, type Failure, findReady, markDelivered, markFailed, takeNext } from "./outbox";

/** Short enough for a worker that is stopping, and for the cron route, to see a try through. */
const DEADLINE_MS = 20_000;
/** After its deadline, how long a handler has to give way. */
const GRACE_MS = 500;
/** For each set of handlers, and for mail. */
const LANES = 10;
/** A handler that takes longer goes on without its lane, so that one which hangs for some users slows no others. */
const SLOW_MS = 200;
/** How many of one user's events go in a row, before the other users have their turn. */
const TURN = 50;
const POLL_MS = 1_000;

/** Delivers these in their order, up to the first that has to wait. */
export async function deliverInOrder(among: Among): Promise<void> {
  for (let next = await takeNext(among); next; next = await takeNext(among)) await deliver(next, DEADLINE_MS);
}

/** Delivers all that is due, until nothing is left or `stop` aborts. Tries under way then end in the background. */
export async function deliverDue(stop: AbortSignal, deadlineMs = DEADLINE_MS): Promise<void> {
  const busy = new Map<string, Promise<unknown>>();
  const running = new Set<Promise<void>>();

  async function takeTurn(line: Among): Promise<void> {
    for (let count = 0; count < TURN && !stop.aborted; count++) {
      const next = await takeNext(line);
      if (!next) return;
      const done: Promise<void> = inBackground("A delivery", deliver(next, deadlineMs)).then(
        () => void running.delete(done),
      );
      running.add(done);
      // All mail goes to one server, which more connections would not help.
      await (next.handler === "mail" ? done : waitAtMost(SLOW_MS, done));
      if (running.has(done) || "id" in line) return;
    }
  }

  while (!stop.aborted) {
    const wasIdle = busy.size === 0 && running.size === 0;
    const ready = await findReady([...busy.keys()]);
    if (wasIdle && ready.length === 0) return;
    for (const { handler, lines } of ready) {
      busy.set(
        handler,
        pLimit(LANES)
          .map(lines, takeTurn)
          .finally(() => busy.delete(handler)),
      );
    }
    const underWay = busy.size > 0 ? [...busy.values()] : [...running];
    if (underWay.length > 0) await waitAtMost(POLL_MS, Promise.race(underWay));
  }
}

/** One try. A handler that outlasts its deadline has failed for now, and its real outcome is stored when it ends. */
async function deliver(delivery: Delivery, deadlineMs: number): Promise<void> {
  let isRunning = true;
  const ended = run(delivery, AbortSignal.timeout(deadlineMs))
    .finally(() => {
      isRunning = false;
    })
    .then(
      () => succeed(delivery),
      async (cause) => fail(delivery, messageOf(cause), { isFinal: await needsDeletedUser(delivery, cause) }),
    )
    .catch((cause) => log.error({ cause, delivery: delivery.id }, "The outcome of a delivery could not be stored"));
  await waitAtMost(deadlineMs + GRACE_MS, ended);
  await (isRunning
    ? fail(delivery, `The handler did not end within ${deadlineMs / 1000} seconds.`, { isRunning: true })
    : ended);
}

async function run(delivery: Delivery, signal: AbortSignal): Promise<void> {
  const { handler, event, eventId: id, createdAt: at } = delivery;
  await callHandler(handler, event, { ...dataOf(delivery), id, at, signal, db: db() });
}

async function succeed(delivery: Delivery): Promise<void> {
  await markDelivered(delivery);
  count("deliveries", { event: delivery.event, handler: delivery.handler, outcome: "done" });
}

/** No later try would find the user's rows either, and their `userDeleted` waits behind this one. */
async function needsDeletedUser({ userId, event }: Delivery, cause: unknown): Promise<boolean> {
  if (!userId || event === "userDeleted" || !(isForeignKeyViolation(cause) || isRowMissing(cause))) return false;
  return (await db().user.count({ where: { id: userId } })) === 0;
}

async function fail(delivery: Delivery, cause: string, failure: Failure): Promise<void> {
  const { id, event, handler, tries } = delivery;
  const isGivenUp = await markFailed(delivery, cause, failure);
  count("deliveries", { event, handler, outcome: isGivenUp ? "given_up" : "failed" });
  const entry = { delivery: id, event, handler, tries, cause };
  if (isGivenUp) log.error(entry, "A delivery was given up");
  else log.warn(entry, "A delivery failed");
}
