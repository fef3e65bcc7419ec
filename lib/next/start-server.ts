import { after } from "next/server";
import { clientIpWarning } from "@/lib/http/client-ip";
import { closeConnectionsOnStop } from "@/lib/http/close-connections";
import { setWaitUntil } from "@/lib/platform/background";
import { applyOutboundProxy } from "@/lib/platform/config/outbound-proxy";
import { pool } from "@/lib/platform/db/pool";
import { announceSite } from "@/lib/platform/db/site";
import { describeError, log } from "@/lib/platform/log/log";
import { startMetrics } from "@/lib/platform/metrics/metrics";
import { exitOnWrongSettings } from "@/lib/providers/check-settings";
import { observeProviders } from "@/lib/tokens/health-metrics";
import { watchRefreshes } from "@/lib/tokens/watch";

export async function startServer() {
  exitOnWrongSettings();
  setWaitUntil(waitUntil);
  if (process.env.NODE_ENV === "production") {
    logConsoleAsJson();
    closeConnectionsOnStop();
  }
  const warning = clientIpWarning();
  if (warning) log.warn(warning);
  // On every host, so that proxy.ts finds it made: see lib/http/outage.ts.
  pool();
  // On Vercel, each deploy's `migrate` has done this. Elsewhere the app starts without waiting for its database.
  if (!process.env.VERCEL)
    announceSite().catch((cause) => log.warn({ cause }, "The site could not be recorded in the database"));
  await applyOutboundProxy();
  await startMetrics();
  observeProviders();
  if (!process.env.VERCEL) watchRefreshes(); // There, only a request may begin a refresh.
}

function waitUntil(work: Promise<void>) {
  try {
    after(work);
  } catch {
    // Outside a request there is no response to outlast.
  }
}

/** Next.js prints a page's error with all its fields, and those can hold a query's arguments. */
function logConsoleAsJson() {
  for (const level of ["warn", "error"] as const) {
    console[level] = (...parts: unknown[]) => {
      const error = parts.find((part) => part instanceof Error);
      log[level]({ stack: error?.stack?.match(/^ {4}at .*/gm)?.join("\n") }, parts.map(describeError).join(" "));
    };
  }
}
