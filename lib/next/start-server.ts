import { clientIpWarning } from "@/lib/http/client-ip";
import { closeConnectionsOnStop } from "@/lib/http/close-connections";
import { proxyGlobalFetch } from "@/lib/platform/config/outbound-proxy";
import { findPerProcess, perProcess } from "@/lib/platform/config/per-process";
import { SettingsError } from "@/lib/platform/config/settings";
import { pool } from "@/lib/platform/db/pool";
import { announceSite } from "@/lib/platform/db/site";
import { describeError, log } from "@/lib/platform/log/log";
import { exitOnWrongSettings, settingsProblems } from "@/lib/providers/check-settings";
import { observeProviders } from "@/lib/tokens/health-metrics";
import { watchRefreshes } from "@/lib/tokens/watch";

/** For instrumentation.ts, by which an app leaves its whole process to Lanyard. */
export async function startServer() {
  exitOnWrongSettings();
  if (process.env.NODE_ENV === "production") {
    logConsoleAsJson();
    closeConnectionsOnStop();
  }
  await proxyGlobalFetch();
  startLanyard();
}

/** What any app needs, at its first use of Lanyard if not before. It changes nothing that the app shares. */
export function startLanyard(): void {
  if (findPerProcess("started")) return;
  const problems = settingsProblems();
  if (problems.length > 0) throw new SettingsError(problems);
  perProcess("started", () => true);

  const warning = clientIpWarning();
  if (warning) log.warn(warning);
  // On every host, so that proxy.ts finds it made: see lib/http/outage.ts.
  pool();
  observeProviders();
  // There, each deploy's `migrate` has recorded the site, and only a request may begin a refresh.
  if (process.env.VERCEL) return;
  announceSite().catch((cause) => log.warn({ cause }, "The site could not be recorded in the database"));
  watchRefreshes();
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
