// `npm run worker`. Any number of them may run.

import { jobs } from "@/jobs";
import { finishBackgroundWork, waitAtMost, waitUntilAborted } from "@/lib/background/background";
import { applyOutboundProxy } from "@/lib/config/outbound-proxy";
import { settings } from "@/lib/config/settings";
import { withFeatureJobs } from "@/lib/features";
import { log } from "@/lib/log/log";
import { startMetrics } from "@/lib/metrics/metrics";
import { exitOnWrongSettings } from "@/lib/providers/check-settings";
import { work } from "@/lib/queue/worker";
import { observeProviders } from "@/lib/tokens/health-metrics";
import { retryUntil } from "@/lib/tokens/watch";

/** Of the 60 seconds that docs/deploying.md asks for. The rest is for naming what is lost. */
const STOP_MS = 57_000;

exitOnWrongSettings();
log.level = settings().LOG_LEVEL ?? "info"; // The log was made before .env was read.

await applyOutboundProxy();
await startMetrics();
observeProviders();

const stop = new AbortController();
stop.signal.addEventListener("abort", () => log.info("The worker is stopping, once the calls under way have ended"));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop.abort());

const allJobs = await withFeatureJobs(jobs);
log.info({ jobs: allJobs.map((job) => job.name) }, "The worker has started");
retryUntil(stop.signal);
const ended = work(allJobs, stop.signal).then(finishBackgroundWork);
await waitUntilAborted(stop.signal, ended);
await waitAtMost(STOP_MS, ended);
process.exit();
