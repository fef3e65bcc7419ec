import { AsyncLocalStorage } from "node:async_hooks";
import type PgBoss from "pg-boss";
import { apartFromRequest } from "@/lib/http/current-request";
import { inBackground, waitAtMost, waitUntilAborted } from "@/lib/platform/background";
import { perProcess } from "@/lib/platform/config/per-process";
import { db, pool } from "@/lib/platform/db/client";
import { isInherited } from "@/lib/platform/db/site";
import { log, messageOf } from "@/lib/platform/log/log";
import { count } from "@/lib/platform/metrics/metrics";
import { boss } from "./boss";
import { holdInheritedRuns, LOST_AFTER_MINUTES, type RunData, sendRun } from "./enqueue";
import { type Job, parsePayload } from "./job";
import { shareOut } from "./share";

const SLICE_MINUTES = LOST_AFTER_MINUTES - 5;
const HUNG_AFTER_MINUTES = 60;

/** After a stop, how long the caller waits for a run to give way. */
export const GRACE_MS = 2_000;
/** After a stop, how long a process that wants to end stays for the calls under way. */
export const LINGER_MS = 25_000;

export type Outcome = "done" | "cut_short" | "failed";

type CurrentRun = Pick<RunData, "part" | "provider"> & {
  job: string;
  signal: AbortSignal;
  /** Counts its `forEachGrant` calls. */
  walks: number;
  /** Says that it only waits from here on, so that its process can take the job's next part. */
  makeRoom(): void;
};

/** The run that the calling code is part of. */
export const currentRun = perProcess("run", () => new AsyncLocalStorage<CurrentRun>());

/**
 * Takes the job's waiting run and sees it through. Null if there is none, or another process has it. A run that
 * outlasts the wait is `cut_short` for the caller, and records its real outcome when it ends.
 */
export async function runNext(job: Job, stop: AbortSignal, makeRoom = () => {}): Promise<Outcome | null> {
  const [run] = await (await boss(pool())).fetch<RunData>(job.name, { includeMetadata: true });
  if (!run) return null;
  if (await isInherited(db(), run.createdOn)) {
    await holdInheritedRuns();
    return runNext(job, stop, makeRoom);
  }

  let outcome: Outcome | undefined;
  const ended = seeThrough(job, run, stop, makeRoom).then((result) => {
    outcome = result;
  });
  await waitAtMost(HUNG_AFTER_MINUTES * 60_000, waitUntilAborted(stop, ended));
  await waitAtMost(GRACE_MS, ended);
  if (outcome) return outcome;

  // Nothing can end the run from outside. It stays active in the queue, so that no other starts beside it.
  log.warn({ job: job.name }, "A job has not stopped on its signal, and is left running");
  inBackground(`The job ${job.name}`, waitAtMost(LINGER_MS - GRACE_MS, ended));
  return "cut_short";
}

async function seeThrough(
  job: Job,
  run: PgBoss.JobWithMetadata<RunData>,
  stop: AbortSignal,
  makeRoom: () => void,
): Promise<Outcome> {
  const queue = await boss(pool());
  const started = Date.now();
  const { outcome, cause } = await runSlice(job, run.data, stop, makeRoom);
  count("jobs", { name: job.name, outcome });
  const entry = { job: job.name, outcome, ms: Date.now() - started };
  const message = outcome === "failed" ? messageOf(cause) : undefined;
  if (outcome === "failed") log.error({ ...entry, cause: message }, "A job failed");
  else log.debug(entry, "A job ran");

  // A run that was counted as lost shares its id with its retry, which it must not end.
  const stored = await queue.getJobById(job.name, run.id);
  if (stored?.state !== "active" || stored.retryCount !== run.retryCount) return outcome;

  const isOver = outcome === "done" || (outcome === "failed" && run.retryCount >= run.retryLimit);
  if (isOver) await db().jobCursor.deleteMany({ where: { job: nameOfRun(job, run.data) } });
  if (outcome === "cut_short") await sendRun(job, run.data);

  if (outcome === "failed") await queue.fail(job.name, run.id, { message });
  else await queue.complete(job.name, run.id, { outcome });
  return outcome;
}

/** Each payload or part keeps its own place in `forEachGrant`. */
const nameOfRun = (job: Job, { key }: RunData) => (key ? `${job.name} ${key}` : job.name);

async function runSlice(
  job: Job,
  data: RunData,
  stop: AbortSignal,
  makeRoom: () => void,
): Promise<{ outcome: Outcome; cause?: unknown }> {
  const slice = new AbortController();
  const { signal } = slice;
  const cutShort = () => slice.abort();
  const timer = setTimeout(cutShort, SLICE_MINUTES * 60_000);
  stop.addEventListener("abort", cutShort);
  try {
    if (stop.aborted) return { outcome: "cut_short" };
    const payload = parsePayload(job, data.payload);
    if (await shareOut(job, data)) return { outcome: "done" };
    const current = { job: nameOfRun(job, data), signal, walks: 0, part: data.part, provider: data.provider, makeRoom };
    await currentRun.run(current, () => apartFromRequest(() => job.run({ signal, payload })));
    return { outcome: "done" };
  } catch (cause) {
    const gaveWay = signal.aborted && cause instanceof Error && cause.name === "AbortError";
    return { outcome: gaveWay ? "cut_short" : "failed", cause };
  } finally {
    clearTimeout(timer);
    stop.removeEventListener("abort", cutShort);
  }
}
