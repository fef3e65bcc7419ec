import cronParser from "cron-parser";
import * as z from "zod";

export type Job = {
  name: string;
  /**
   * Five fields, in UTC. One run makes up for all the times that passed while nothing was running. Without it, the job
   * runs only when it is enqueued.
   */
  cron?: string;
  /** Lets runs overlap, in different processes. For a job that claims its own rows. */
  overlap?: boolean;
  /** Lets up to 16 workers share a run. It is run once for each part of the grants, which `forEachGrant` visits. */
  shared?: boolean;
  /**
   * What each run is given, stored as unencrypted JSON, so a date needs `z.coerce.date()`. A job that has this runs
   * once for each `enqueue`, and has no `cron`.
   */
  payload?: z.ZodType;
  /**
   * A job can run twice, so make it safe to repeat. `signal` aborts when the worker stops or the time is up: throw
   * then, with `signal.throwIfAborted()`, and the job is run again as soon as possible. A run that has not ended after
   * 15 minutes counts as lost, and is tried again.
   */
  run(context: { signal: AbortSignal; payload?: unknown }): unknown;
};

export type PayloadJob<Schema extends z.ZodType> = Pick<Job, "name" | "overlap"> & {
  payload: Schema;
  run(context: { signal: AbortSignal; payload: z.output<Schema> }): unknown;
};

export function defineJob<Schema extends z.ZodType>(job: PayloadJob<Schema>): PayloadJob<Schema>;
export function defineJob(job: Job): Job;
export function defineJob(job: Job): Job {
  if (!/^[a-z][a-z\d-]*$/.test(job.name)) {
    throw new Error(`"${job.name}" cannot name a job. Use small letters, digits and dashes.`);
  }
  if (job.payload && job.cron) throw new Error(`The job ${job.name} takes a payload, so it cannot have a cron.`);
  try {
    if (job.cron !== undefined) lastTime(job.cron, new Date());
  } catch (cause) {
    throw new Error(`The job ${job.name} has a wrong cron, "${job.cron}". Write five fields, as in "30 4 * * *".`, {
      cause,
    });
  }
  return job;
}

/** Jobs of one name would take each other's runs. */
export function listJobs(...jobs: Job[]): Job[] {
  const twin = jobs.find((job, index) => jobs.findIndex(({ name }) => name === job.name) !== index);
  if (twin) throw new Error(`Two jobs are named ${twin.name}. Rename one.`);
  return jobs;
}

export function parsePayload({ name, payload: schema }: Job, payload: unknown): unknown {
  const parsed = schema?.safeParse(payload);
  if (parsed?.error) throw new Error(`The job ${name} got a wrong payload.\n${z.prettifyError(parsed.error)}`);
  return parsed?.data;
}

/** The last time up to `now` that a schedule names. */
export function lastTime(cron: string, now: Date): Date {
  // The parser would fill in missing fields, and read a sixth as seconds.
  if (!/^(\S+\s+){4}\S+$/.test(cron.trim())) throw new Error("It does not have five fields.");
  const currentDate = new Date(now.getTime() + 1);
  return cronParser.parseExpression(cron, { currentDate, utc: true }).prev().toDate();
}
