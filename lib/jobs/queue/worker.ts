import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { deliverDue } from "@/lib/jobs/events/deliver";
import { pool } from "@/lib/platform/db/client";
import { isDatabaseDown, isMigrationMissing } from "@/lib/platform/db/errors";
import { announceSite } from "@/lib/platform/db/site";
import { log } from "@/lib/platform/log/log";
import { boss } from "./boss";
import { enqueueDue, holdInheritedRuns, releaseInheritedRuns } from "./enqueue";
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
  if (await announceSite()) await holdInheritedRuns();
  else await releaseInheritedRuns(jobs);
  await (await boss(pool())).maintain(); // Retries lost runs, and clears away old ones.
  await enqueueDue(jobs);
}

/** Takes the job's runs until none waits. Gives the outcome of the last, or of any that was not done. */
export async function drain(job: Job, stop: AbortSignal): Promise<Outcome | null> {
  let last: Outcome | null = null;
  const waiting: Promise<Outcome | null>[] = [];
  while (!stop.aborted) {
    let run: Promise<Outcome | null> = Promise.resolve(null);
    const outcome = await new Promise<Outcome | null | "waiting">((resolve, reject) => {
      run = runNext(job, stop, () => resolve("waiting"));
      run.then(resolve, reject);
    });
    if (!outcome) break;
    if (outcome === "waiting") waiting.push(run);
    else last = outcome;
  }
  const outcomes = [last, ...(await Promise.all(waiting))].filter((outcome) => outcome !== null);
  return outcomes.find((outcome) => outcome !== "done") ?? outcomes[0] ?? null;
}
