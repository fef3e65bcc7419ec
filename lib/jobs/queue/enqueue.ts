import { randomUUID } from "node:crypto";
import type pg from "pg";
import type { z } from "zod";
import { Prisma } from "#prisma-client";
import { db, pool } from "@/lib/platform/db/client";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { isInherited, ownSince } from "@/lib/platform/db/site";
import { table } from "@/lib/platform/db/table";
import { boss, queueSchema } from "./boss";
import { type Job, lastTime, parsePayload } from "./job";

/** A run that has not ended by then counts as lost with its process, and is tried again. */
export const LOST_AFTER_MINUTES = 15;

const runOptions = { expireInMinutes: LOST_AFTER_MINUTES, retryLimit: 3, retryDelay: 30, retryBackoff: true };

/** What the queue stores with a run. `key` tells one payload's, part's or provider's work from another's, also after it was cut short. */
export type RunData = { key?: string; payload?: unknown; part?: number; provider?: string };

type PayloadOf<Given> = Given extends { payload: z.ZodType } ? [payload: z.input<Given["payload"]>] : [];

/** Asks for a run. Each payload gets its own. For a job that takes none, a run that is waiting already will do. */
export function enqueue<Given extends Job>(job: Given, ...payload: PayloadOf<Given>): Promise<void> {
  return enqueueUntyped(job, payload.at(0));
}

export async function enqueueUntyped(job: Job, payload: unknown): Promise<void> {
  if (!job.payload) return sendRun(job, {});
  // Checked as the run will find it, so that what JSON cannot hold is refused here.
  const data: RunData = JSON.parse(JSON.stringify({ key: randomUUID(), payload }));
  parsePayload(job, data.payload);
  await sendRun(job, data);
}

export async function sendRun(job: Job, data: RunData, startAfter?: Date): Promise<void> {
  await createQueues([job]);
  await holdInheritedRuns();
  await send(pool(), job, data, startAfter);
}

async function send(on: pg.Pool | pg.ClientBase, job: Job, data: RunData, startAfter?: Date): Promise<void> {
  // The queue's policy then holds for each part on its own.
  const own = data.key && !job.payload ? { singletonKey: data.key } : {};
  await (await boss(on)).send(job.name, data, { ...runOptions, ...own, ...(startAfter && { startAfter }) });
}

/** The providers for which a run of this job waits until a later time. */
export async function findPausedProviders(job: Job): Promise<string[]> {
  const rows = await queryPrepared<{ provider: string }>(
    `SELECT data->>'provider' AS provider FROM ${queueSchema()}.job
     WHERE name = $1 AND state = 'created' AND start_after > now() AND data ? 'provider'`,
    [job.name],
  );
  return rows.map(({ provider }) => provider);
}

/**
 * Enqueues each job whose time has come since it last fired. pg-boss's own schedules fire only within a minute of
 * their time, which a cron route would mostly miss.
 */
export async function enqueueDue(jobs: Job[]): Promise<void> {
  await createQueues(jobs);
  const rows = await queryPrepared<{ job: string; firedAt: Date }>(
    `SELECT job, "firedAt" FROM ${table("JobSchedule")}`,
  );
  for (const job of jobs) {
    const time = job.cron && lastTime(job.cron, new Date());
    const firedAt = rows.find((row) => row.job === job.name)?.firedAt;
    if (!time || (firedAt && firedAt >= time)) continue;
    // A job makes up for no time from before it was first seen, or from before the database was copied.
    const isDue = Date.now() - time.getTime() < 60_000 || (firedAt && !(await isInherited(db(), time)));
    await inTransaction(async (client) => {
      const fired = await client.query(
        `INSERT INTO ${table("JobSchedule")} AS old (job, "firedAt") VALUES ($1, $2)
         ON CONFLICT (job) DO UPDATE SET "firedAt" = $2 WHERE old."firedAt" < $2`,
        [job.name, time],
      );
      if (fired.rowCount === 1 && isDue) await send(client, job, {});
    });
  }
}

/** Takes the runs that came with a copy out of the queue, where the copy's own would merge with them or wait for them. */
export async function holdInheritedRuns(): Promise<void> {
  await db().$executeRaw`
    WITH held AS (
      DELETE FROM ${Prisma.raw(queueSchema())}.job
      WHERE ${ownSince()} > '-infinity' AND created_on < ${ownSince()} AND state < 'completed'
      RETURNING id, name, data
    )
    INSERT INTO ${table("InheritedRun")} (id, job, data) SELECT id, name, coalesce(data, '{}') FROM held`;
}

/** Puts them back, once the site has moved. */
export async function releaseInheritedRuns(jobs: Job[]): Promise<void> {
  for (const run of await db().inheritedRun.findMany()) {
    const job = jobs.find(({ name }) => name === run.job);
    if (!job) continue;
    await inTransaction(async (client) => {
      const taken = await client.query(`DELETE FROM ${table("InheritedRun")} WHERE id = $1`, [run.id]);
      if (taken.rowCount === 1) await send(client, job, run.data as RunData);
    });
  }
}

async function createQueues(jobs: Job[]): Promise<void> {
  const queues = await (await boss(pool())).getQueues();
  for (const job of jobs) {
    const { name } = job;
    const policy = policyOf(job);
    if (queues.some((queue) => queue.name === name && queue.policy === policy)) continue;
    await inTransaction(async (client) => {
      // Two processes that create queues at the same moment would deadlock.
      await client.query("SELECT pg_advisory_xact_lock(hashtext('lanyard.queues'))");
      const queue = await boss(client);
      await queue.createQueue(name, { name, policy });
      await queue.updateQueue(name, { name, policy });
    });
  }
}

/** `short` and `stately` let only one run wait. `singleton` and `stately` let only one be active. */
function policyOf({ payload, overlap }: Job) {
  if (payload) return overlap ? "standard" : "singleton";
  return overlap ? "short" : "stately";
}

async function inTransaction(work: (client: pg.ClientBase) => Promise<void>): Promise<void> {
  const client = await pool().connect();
  try {
    await client.query("BEGIN");
    await work(client);
    await client.query("COMMIT");
    client.release();
  } catch (error) {
    client.release(true); // Closing the connection rolls back.
    throw error;
  }
}
