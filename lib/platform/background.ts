import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { outlastResponse } from "#outlast";
import { perProcess } from "@/lib/platform/config/per-process";
import { log } from "@/lib/platform/log/log";

const running = perProcess("background", () => new Set<Promise<void>>());

/** Lets work finish even if its caller goes. A failure is logged, so the promise never rejects. */
export function inBackground(name: string, work: Promise<unknown>): Promise<void> {
  const done: Promise<void> = work
    .catch((cause) => log.error({ cause }, `${name} failed`))
    .then(() => void running.delete(done));
  running.add(done);
  outlastResponse(done);
  return done;
}

/** For a process that is about to end. */
export async function finishBackgroundWork(): Promise<void> {
  while (running.size > 0) await Promise.all(running);
}

/** Stops waiting after `ms`. The work goes on. */
export async function waitAtMost(ms: number, work: Promise<unknown>): Promise<void> {
  const timer = new AbortController();
  const timeUp = sleep(Math.max(0, ms), null, { signal: timer.signal }).catch(() => {});
  await Promise.race([work, timeUp]).finally(() => timer.abort());
}

/** Stops waiting when `signal` aborts. The work goes on. */
export async function waitUntilAborted(signal: AbortSignal, work: Promise<unknown>): Promise<void> {
  const listener = new AbortController();
  const aborted = signal.aborted || once(signal, "abort", { signal: listener.signal }).catch(() => {});
  await Promise.race([work, aborted]).finally(() => listener.abort());
}
