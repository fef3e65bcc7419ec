import type { Delivery } from "#prisma-client";
import { inBackground, waitAtMost } from "@/lib/platform/background";
import { applyOutboundProxy } from "@/lib/platform/config/outbound-proxy";
import { db } from "@/lib/platform/db/client";
import { log } from "@/lib/platform/log/log";
import { messageOf } from "@/lib/platform/log/message-of";
import { count } from "@/lib/platform/metrics/metrics";
import { callHandler } from "./handlers";
import { type Among, dataOf, markDelivered, markFailed, takeNext } from "./outbox";

/** Short enough for a worker that is stopping, and for the cron route, to see a try through. */
const DEADLINE_MS = 20_000;
/** After its deadline, how long a handler has to give way. */
const GRACE_MS = 500;
const CONCURRENCY = 10;
const POLL_MS = 1_000;

/** Delivers these in their order, up to the first that has to wait. */
export async function deliverInOrder(among: Among): Promise<void> {
  for (let next = await takeNext(among); next; next = await takeNext(among)) await deliver(next, DEADLINE_MS);
}

/** Delivers all that is due, until nothing is left or `stop` aborts. Tries under way then end in the background. */
export async function deliverDue(stop: AbortSignal, deadlineMs = DEADLINE_MS): Promise<void> {
  const running = new Set<Promise<unknown>>();
  while (!stop.aborted) {
    const wasIdle = running.size === 0;
    const next = running.size < CONCURRENCY && (await takeNext());
    if (next) {
      const done: Promise<unknown> = inBackground("A delivery", deliver(next, deadlineMs)).then(() =>
        running.delete(done),
      );
      running.add(done);
    } else if (wasIdle) return;
    else if (running.size > 0) await waitAtMost(POLL_MS, Promise.race(running));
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
      (cause) => fail(delivery, messageOf(cause), false),
    )
    .catch((cause) => log.error({ cause, delivery: delivery.id }, "The outcome of a delivery could not be stored"));
  await waitAtMost(deadlineMs + GRACE_MS, ended);
  await (isRunning ? fail(delivery, `The handler did not end within ${deadlineMs / 1000} seconds.`, true) : ended);
}

async function run(delivery: Delivery, signal: AbortSignal): Promise<void> {
  const { handler, event, eventId: id, createdAt: at } = delivery;
  await applyOutboundProxy();
  await callHandler(handler, event, { ...dataOf(delivery), id, at, signal, db: db() });
}

async function succeed(delivery: Delivery): Promise<void> {
  await markDelivered(delivery);
  count("deliveries", { event: delivery.event, handler: delivery.handler, outcome: "done" });
}

async function fail(delivery: Delivery, cause: string, isRunning: boolean): Promise<void> {
  const { id, event, handler, tries } = delivery;
  const isGivenUp = await markFailed(delivery, cause, isRunning);
  count("deliveries", { event, handler, outcome: isGivenUp ? "given_up" : "failed" });
  const entry = { delivery: id, event, handler, tries, cause };
  if (isGivenUp) log.error(entry, "A delivery was given up");
  else log.warn(entry, "A delivery failed");
}
