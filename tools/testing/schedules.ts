import { db } from "@/lib/platform/db/client";

/** Makes it as if these jobs had last fired long ago, so that a worker or the cron route runs them at once. */
export async function missSchedules(...names: string[]): Promise<void> {
  await db().jobSchedule.deleteMany({ where: { job: { in: names } } });
  await db().jobSchedule.createMany({ data: names.map((job) => ({ job, firedAt: new Date(0) })) });
}
