import pg from "pg";
import { perProcess } from "@/lib/platform/config/per-process";
import { settings } from "@/lib/platform/config/settings";
import { log } from "@/lib/platform/log/log";
import { connectionTo } from "./connection";
import { refuseOldDatabase } from "./migrated";
import { UtcClient, utcTypes } from "./utc";

export function pool(): pg.Pool {
  return perProcess("pool", () => {
    const { DATABASE_POOL_SIZE, environment } = settings();
    return openPool({ max: DATABASE_POOL_SIZE ?? (environment.VERCEL ? 3 : 10), query_timeout: 30_000 });
  });
}

/** Kept for refreshes, so that saving a token never waits for a connection that other work holds. */
export function refreshPool(): pg.Pool {
  return perProcess("refresh pool", () => openPool({ max: 2, query_timeout: 5_000 }));
}

function openPool(limits: pg.PoolConfig): pg.Pool {
  const { DATABASE_URL, DATABASE_CA, environment } = settings();
  let isMigrated = false;
  const created = new pg.Pool({
    ...connectionTo(DATABASE_URL, DATABASE_CA),
    ...limits,
    Client: UtcClient,
    types: utcTypes,
    connectionTimeoutMillis: 5_000,
    // A new connection starts with cold caches and no plans, so a short lull should not close it.
    idleTimeoutMillis: environment.VERCEL ? 5_000 : 60_000,
    allowExitOnIdle: true,
    async onConnect(client) {
      if (!isMigrated) await refuseOldDatabase(client);
      isMigrated = true;
    },
  });
  // Without a listener, a lost connection would end the process.
  created.on("error", (cause) => log.warn({ cause }, "Lost an idle database connection"));
  // Vercel suspends a function once its work is done. Timers stop then, so an idle connection would never close.
  if (environment.VERCEL) void import("@vercel/functions").then((vercel) => vercel.attachDatabasePool(created));
  return created;
}
