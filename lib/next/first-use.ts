import { findPerProcess } from "@/lib/platform/config/per-process";

/** For an app without instrumentation.ts. It throws while the settings are wrong, of which a build needs none. */
export async function startAtFirstUse(): Promise<void> {
  const isServer = process.env.NEXT_RUNTIME === "nodejs" && process.env.NEXT_PHASE !== "phase-production-build";
  if (isServer && !findPerProcess("started")) (await import("./start-server")).startLanyard();
}
