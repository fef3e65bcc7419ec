import { after } from "next/server";
import { clientIpWarning } from "@/lib/http/client-ip";
import { setWaitUntil } from "@/lib/platform/background";
import { applyOutboundProxy } from "@/lib/platform/config/outbound-proxy";
import { stopWithNpm } from "@/lib/platform/config/stop-with-npm";
import { pool } from "@/lib/platform/db/pool";
import { describeError, log } from "@/lib/platform/log/log";
import { startMetrics } from "@/lib/platform/metrics/metrics";
import { exitOnWrongSettings } from "@/lib/providers/check-settings";
import { observeProviders } from "@/lib/tokens/health-metrics";

export async function startServer() {
  exitOnWrongSettings();
  stopWithNpm("start");
  setWaitUntil(waitUntil);
  if (process.env.NODE_ENV === "production") logConsoleAsJson();
  const warning = clientIpWarning();
  if (warning) log.warn(warning);
  // On every host, so that proxy.ts finds it made: see lib/http/outage.ts.
  const connections = pool();
  // Vercel suspends a function once its work is done. Timers stop then, so an idle connection would never close.
  if (process.env.VERCEL) (await import("@vercel/functions")).attachDatabasePool(connections);
  await applyOutboundProxy();
  await startMetrics();
  observeProviders();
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
