// `npm run worker`. Any number of them may run.

import { allJobs } from "@/lib/jobs/all-jobs";
import { LINGER_MS } from "@/lib/jobs/queue/run";
import { work } from "@/lib/jobs/queue/worker";
import { finishBackgroundWork, waitAtMost, waitUntilAborted } from "@/lib/platform/background";
import { applyOutboundProxy } from "@/lib/platform/config/outbound-proxy";
import { settings } from "@/lib/platform/config/settings";
import { stopWithNpm } from "@/lib/platform/config/stop-with-npm";
import { log } from "@/lib/platform/log/log";
import { startMetrics } from "@/lib/platform/metrics/metrics";
import { exitOnWrongSettings } from "@/lib/providers/check-settings";
import { observeProviders } from "@/lib/tokens/health-metrics";

exitOnWrongSettings();
stopWithNpm("worker");
log.level = settings().LOG_LEVEL ?? "info"; // The log was made before .env was read.

await applyOutboundProxy();
await startMetrics();
observeProviders();

const stop = new AbortController();
stop.signal.addEventListener("abort", () => log.info("The worker is stopping, once the calls under way have ended"));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop.abort());

const jobs = await allJobs();
log.info({ jobs: jobs.map((job) => job.name) }, "The worker has started");
const ended = work(jobs, stop.signal).then(finishBackgroundWork);
await waitUntilAborted(stop.signal, ended);
await waitAtMost(LINGER_MS, ended);
process.exit();
