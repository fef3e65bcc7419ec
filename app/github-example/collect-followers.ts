import { forEachGrant, JOB_WAIT_MS } from "@/lib/jobs/for-each-grant";
import { defineJob } from "@/lib/jobs/queue/job";
import { db } from "@/lib/platform/db/client";
import { octokitFor } from "@/lib/tokens/octokit";

/** Notes each linked user's number of followers, once a day, whether or not they ever come back. */
export const collectFollowers = defineJob({
  name: "collect-followers",
  // In development every minute, so that there is something to see soon after linking.
  cron: process.env.NODE_ENV === "development" ? "* * * * *" : "30 3 * * *",
  run: () => forEachGrant("github", ({ userId }) => collect(userId)),
});

async function collect(userId: string): Promise<void> {
  const github = await octokitFor(userId, { waitMs: JOB_WAIT_MS });
  if (!github.ok) return;
  const { data } = await github.octokit.rest.users.getAuthenticated();

  // A job may run twice, so a second figure for the same day replaces the first.
  const key = { userId, day: new Date(new Date().setUTCHours(0, 0, 0, 0)) };
  const figure = { value: data.followers };
  await db().dailyFigure.upsert({ where: { userId_day: key }, create: { ...key, ...figure }, update: figure });
}
