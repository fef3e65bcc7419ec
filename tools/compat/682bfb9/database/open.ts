import { readFileSync } from "node:fs";
import { afterAll, beforeAll } from "vitest";
import { applyMigrations } from "@/lib/cli/apply-migrations";
import { finishBackgroundWork } from "@/lib/platform/background";
import { reloadSettings } from "@/lib/platform/config/settings";
import { pool } from "@/lib/platform/db/client";
import { query } from "@/lib/platform/db/query";
import { createTestDatabase, type TestDatabase } from "@/lib/testing/database";
import { writtenAt } from "./secrets.json";
import { releasedSettings } from "./settings";

/** At the top of a file: its tests run on the released database, after today's migrations. */
export function useReleasedDatabase(): void {
  let database: TestDatabase;
  beforeAll(async () => {
    database = await createTestDatabase({ migrated: false, plain: true });
    // PGlite has one backend for all connections, which would keep the dump's empty search_path.
    await query(database.url, `${readFileSync(new URL("dump.sql", import.meta.url), "utf8")} RESET ALL;`);
    await moveTimes(database.url, Math.floor((Date.now() - Date.parse(writtenAt)) / 1000));
    await applyMigrations(database.url);
    Object.assign(process.env, releasedSettings, { DATABASE_URL: database.url });
    reloadSettings();
  });
  afterAll(async () => {
    await finishBackgroundWork();
    await pool().end();
    await database.stop();
  });
}

/** Makes it as if the database had been written just now. */
async function moveTimes(url: string, seconds: number) {
  // A password's time stays, since a paused attempt has an encrypted copy of it, which must match.
  const updates = await query<{ sql: string }>(
    url,
    `SELECT format('UPDATE ONLY %I.%I SET %3$I = %3$I + interval ''${seconds} seconds'';',
       table_schema, table_name, column_name) AS sql
     FROM information_schema.columns
     WHERE table_schema IN ('public', 'pgboss') AND data_type = 'timestamp with time zone' AND table_name <> 'Password'`,
  );
  await query(
    url,
    `${updates.map(({ sql }) => sql).join("\n")}
     UPDATE "Account" SET expires_at = expires_at + ${seconds};
     UPDATE "RateLimit" SET expire = expire + ${seconds * 1000};`,
  );
}
