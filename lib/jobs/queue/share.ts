import { db } from "@/lib/platform/db/client";
import { type RunData, sendRun } from "./enqueue";
import type { Job } from "./job";

/** How many workers can share one job. A waiting part names its number, so a change would skip or repeat grants. */
export const PARTS = 16;
const MIN_ACCOUNTS = 100;

/** Replaces a run of a `shared` job by its parts, and says whether it has. Each is a run with its own place and retries. */
export async function shareOut(job: Job, data: RunData): Promise<boolean> {
  if (!job.shared || data.key) return false;
  // A run that has begun whole goes on from its place.
  if (await db().jobCursor.findFirst({ where: { job: job.name } })) return false;
  if ((await db().account.count({ take: MIN_ACCOUNTS })) < MIN_ACCOUNTS) return false;
  for (let part = 0; part < PARTS; part++) await sendRun(job, { key: `part ${part}`, part });
  return true;
}
