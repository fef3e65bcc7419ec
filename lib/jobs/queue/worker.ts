import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { deliverDue } from "@/lib/jobs/events/deliver";
import { pool } from "@/lib/platform/db/client";
import { isDatabaseDown, isMigrationMissing } from "@/lib/platform/db/errors";
import { log } from "@/lib/platform/log/log";
import { boss } from "./boss";
import { enqueueDue } from "./enqueue";
import type { Job } from "./job";
import { type Outcome, runNext } from "./run";

const SCHEDULE_MS = 15_000;
const POLL_MS = 2_000;

/**
 * Runs the jobs and retries deliveries until `stop`, and then waits briefly for the runs under way. It outlasts an outage
 * of the database.
 */
export async function work(jobs: Job[], stop: AbortSignal): Promise<void> {
  setMaxListeners(0, stop);

  async function repeat(pauseMs: number, step: () => Promise<unknown>) {
    while (!stop.aborted) {
      await step().catch((cause) => log.error({ cause }, explain(cause)));
      await sleep(pauseMs, null, { signal: stop }).catch(() => {});
    }
  }

  await Promise.all([
    repeat(SCHEDULE_MS, () => schedule(jobs)),
    repeat(POLL_MS, () => deliverDue(stop)),
    ...jobs.map((job) => repeat(POLL_MS, () => drain(job, stop))),
  ]);
}

/** Runs what is due until nothing is left or `stop` aborts. Gives the last outcome of each job that ran. */
export async function workOnce(jobs: Job[], stop: AbortSignal): Promise<Record<string, Outcome>> {
  setMaxListeners(0, stop);
  await schedule(jobs);
  const drained = Promise.all(jobs.map(async (job) => [job.name, await drain(job, stop)] as const));
  const [outcomes] = await Promise.all([drained, deliverDue(stop)]);
  return Object.fromEntries(outcomes.flatMap(([name, outcome]) => (outcome ? [[name, outcome]] : [])));
}

function explain(cause: unknown): string {
  if (isMigrationMissing(cause)) return "The queue's tables are missing or out of date. Has `npm run migrate` run?";
  return isDatabaseDown(cause) ? "The queue cannot be reached" : "The queue failed";
}

async function schedule(jobs: Job[]): Promise<void> {
  await (await boss(pool())).maintain(); // Retries lost runs, and clears away old ones.
  await enqueueDue(jobs);
}

/** Takes the job's runs until none waits. Gives the outcome of the last. */
export async function drain(job: Job, stop: AbortSignal): Promise<Outcome | null> {
  let last: Outcome | null = null;
  while (!stop.aborted) {
    const outcome = await runNext(job, stop);
    if (!outcome) break;
    last = outcome;
  }
  return last;
}
