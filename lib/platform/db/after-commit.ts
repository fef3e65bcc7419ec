import type { Prisma, PrismaClient } from "#prisma-client";
import { perProcess } from "@/lib/platform/config/per-process";
import { log } from "@/lib/platform/log/log";

type Transaction = Prisma.TransactionClient;
type Step = () => unknown;

/** What each open transaction has put off. */
const waiting = perProcess("after-commit", () => new WeakMap<object, Step[]>());

/**
 * Runs `step` once `tx` has committed, and never if it rolls back. Given `db()`, it runs `step` at once. A throw is
 * logged, and fails nothing. The transaction's caller waits for the step, so pass slow work to `inBackground`.
 */
export async function afterCommit(tx: Transaction, step: Step): Promise<void> {
  const steps = waiting.get(tx);
  try {
    if (steps) steps.push(step);
    else await step();
  } catch (cause) {
    log.error({ cause }, "A step after a commit failed");
  }
}

/** Makes a client's `$transaction` run the steps that `afterCommit` was given. */
export function withAfterCommit(client: PrismaClient): PrismaClient {
  const transact = client.$transaction;

  async function $transaction(this: Transaction, work: unknown, options: unknown) {
    if (typeof work !== "function") return Reflect.apply(transact, this, [work, options]);
    const steps: Step[] = [];
    function collect(tx: Transaction) {
      waiting.set(tx, steps);
      return (work as (tx: Transaction) => unknown)(tx);
    }
    const result = await Reflect.apply(transact, this, [collect, options]);
    // In a nested transaction `this` is the outer one, whose commit the steps then wait for.
    for (const step of steps) await afterCommit(this, step);
    return result;
  }

  return Object.assign(client, { $transaction });
}
