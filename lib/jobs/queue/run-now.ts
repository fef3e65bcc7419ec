import { setTimeout as sleep } from "node:timers/promises";
import { pool } from "@/lib/platform/db/client";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { boss, queueSchema } from "./boss";
import { enqueueUntyped } from "./enqueue";
import type { Job } from "./job";
import { drain } from "./worker";

const POLL_MS = 500;

/**
 * Runs a job to its end. It goes through the queue, so that it never runs beside a worker's run of the same job. A
 * worker may therefore have it for a while, or take it over, and then `onWait` is called once.
 */
export async function runNow(job: Job, payload: unknown, onWait: () => void): Promise<"done" | "failed"> {
  const [start] = await queryPrepared<{ at: string }>("SELECT now()::text AS at");
  await enqueueUntyped(job, payload);
  for (let round = 0; ; round++) {
    await drain(job, new AbortController().signal);
    const [runs] = await queryPrepared<{ isUnderWay: boolean; hasFailed: boolean }>(
      `SELECT bool_or(state IN ('created', 'active') AND start_after <= now()) AS "isUnderWay",
         bool_or(state IN ('retry', 'failed') AND started_on >= $2::timestamptz) AS "hasFailed"
       FROM ${queueSchema()}.job WHERE name = $1`,
      [job.name, start?.at],
    );
    if (!runs?.isUnderWay) return runs?.hasFailed ? "failed" : "done";
    if (round === 0) onWait();
    await sleep(POLL_MS);
    await (await boss(pool())).maintain(); // Frees a run whose process has died.
  }
}
