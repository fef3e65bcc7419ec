import { perProcess } from "@/lib/platform/config/per-process";

/** Thrown when a queue is full, before any work is done. `route` answers it with a 503 and Retry-After. */
export class BusyError extends Error {
  override name = "BusyError";
}

/** By name, since Next.js loads this module more than once. */
export const isBusy = (error: unknown) => error instanceof Error && error.name === "BusyError";

const MAX_WAITING = 500;

const waiting = perProcess("turns", (): (() => void)[] => []);

/**
 * Lets one costly request start in each turn of the event loop. A session read needs several turns, and each would
 * otherwise be as long as all the pages and forms that arrived during the last. In an idle process nobody waits.
 */
export async function takeTurn(): Promise<void> {
  if (waiting.length >= MAX_WAITING) throw new BusyError(`${MAX_WAITING} pages and forms are waiting to start.`);
  await new Promise<void>((start) => {
    if (waiting.push(start) === 1) setImmediate(startNext);
  });
}

function startNext(): void {
  waiting.shift()?.();
  if (waiting.length > 0) setImmediate(startNext);
}
