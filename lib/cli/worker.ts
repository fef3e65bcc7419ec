// `npm run worker`. Any number of them may run.

import { allJobs } from "@/lib/jobs/all-jobs";
import { work } from "@/lib/jobs/queue/worker";
import { finishBackgroundWork, waitAtMost, waitUntilAborted } from "@/lib/platform/background";
import { proxyGlobalFetch } from "@/lib/platform/config/outbound-proxy";
import { settings } from "@/lib/platform/config/settings";
import { log } from "@/lib/platform/log/log";
import { exitOnWrongSettings } from "@/lib/providers/check-settings";
import { observeProviders } from "@/lib/tokens/health-metrics";
import { retryUntil } from "@/lib/tokens/watch";

/** Of the 60 seconds that docs/deploying.md asks for. The rest is for naming what is lost. */
const STOP_MS = 57_000;

exitOnWrongSettings();
log.level = settings().LOG_LEVEL ?? "info"; // The log was made before .env was read.

await proxyGlobalFetch();
observeProviders();

const stop = new AbortController();
stop.signal.addEventListener("abort", () => log.info("The worker is stopping, once the calls under way have ended"));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop.abort());

const jobs = await allJobs();
log.info({ jobs: jobs.map((job) => job.name) }, "The worker has started");
retryUntil(stop.signal);
const ended = work(jobs, stop.signal).then(finishBackgroundWork);
await waitUntilAborted(stop.signal, ended);
await waitAtMost(STOP_MS, ended);
process.exit();
