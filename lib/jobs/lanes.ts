import pLimit from "p-limit";
import { waitAtMost } from "@/lib/platform/background";

const SLOW_MS = 500;

/**
 * Lanes for work at several providers. `count` tasks run at once, and each starts when a lane is free. A slow task goes
 * on without its lane, so a provider that hangs holds up no other. The caller limits the tasks of each provider.
 */
export function openLanes(count: number) {
  const limit = pLimit(count);
  return <Result>(task: () => Promise<Result>) =>
    new Promise<Result>((resolve, reject) => {
      limit(() => waitAtMost(SLOW_MS, task().then(resolve, reject))).catch(reject);
    });
}

/** `Promise.all`, except that no work is left running when another fails. */
export async function allEnded(work: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(work);
  await Promise.all(work);
}
