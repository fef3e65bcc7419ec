import type { Pool } from "pg";
import { findPerProcess, perProcess } from "@/lib/platform/config/per-process";

const RECHECK_MS = 1_000;

type Outage = { cause: unknown };

const health = perProcess("health", (): { inDoubt?: boolean; check?: Promise<Outage | undefined> } => ({}));

// The server makes the pool at its start. So proxy.ts, which is a bundle of its own, seldom loads the code for that.
const madePool = () => findPerProcess<Pool>("pool");

/** Call this when a request finds the database down. Pages then check it first, until it answers again. */
export function noteOutage(): void {
  health.inDoubt = true;
}

/** Why pages cannot be served, if the database is down. While all is well, this sends no statement. */
export async function findOutage(): Promise<Outage | undefined> {
  // There proxy.ts runs apart from the pages and in every region, so each would hold connections of its own.
  if (process.env.VERCEL) return undefined;
  // A database that stops closes its connections, so an open one is good news.
  if (!health.check && !health.inDoubt && madePool()?.totalCount) return undefined;
  health.check ??= check();
  return health.check;
}

async function check(): Promise<Outage | undefined> {
  try {
    if (health.inDoubt) {
      const { checkHealth } = await import("@/lib/platform/db/health");
      await checkHealth();
    } else {
      const pool = madePool() ?? (await import("@/lib/platform/db/pool")).pool();
      (await pool.connect()).release();
    }
    Object.assign(health, { inDoubt: false, check: undefined });
    return undefined;
  } catch (cause) {
    noteOutage();
    setTimeout(() => Object.assign(health, { check: undefined }), RECHECK_MS).unref();
    return { cause };
  }
}
