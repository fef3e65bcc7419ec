import pg from "pg";
import { perProcess } from "@/lib/platform/config/per-process";
import { settings } from "@/lib/platform/config/settings";
import { log } from "@/lib/platform/log/log";
import { connectionTo } from "./connection";
import { refuseOldDatabase } from "./migrated";
import { UtcClient, utcTypes } from "./utc";

export function pool(): pg.Pool {
  return perProcess("pool", () => {
    const { DATABASE_URL, DATABASE_CA, DATABASE_POOL_SIZE, environment } = settings();
    let isMigrated = false;
    const created = new pg.Pool({
      ...connectionTo(DATABASE_URL, DATABASE_CA),
      Client: UtcClient,
      types: utcTypes,
      max: DATABASE_POOL_SIZE ?? (environment.VERCEL ? 3 : 10),
      connectionTimeoutMillis: 5_000,
      query_timeout: 30_000,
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
    return created;
  });
}
