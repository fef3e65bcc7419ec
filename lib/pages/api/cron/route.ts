import { refuseWithoutKey } from "@/lib/http/bearer";
import { route } from "@/lib/http/route";
import { allJobs } from "@/lib/jobs/all-jobs";
import { GRACE_MS } from "@/lib/jobs/queue/run";
import { workOnce } from "@/lib/jobs/queue/worker";
import { settings } from "@/lib/platform/config/settings";

export const maxDuration = 60;

/** The rest of `maxDuration` is for the calls under way to end. */
const BUDGET_MS = 30_000;

export const GET = route(
  async (request) =>
    refuseWithoutKey(request, settings().CRON_SECRET) ??
    Response.json({ jobs: await workOnce(await allJobs(), AbortSignal.timeout(BUDGET_MS - GRACE_MS)) }),
);
