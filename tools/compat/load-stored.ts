import { readFileSync } from "node:fs";
import { query } from "@/lib/platform/db/query";

export const read = (release: string, file: string) =>
  readFileSync(new URL(`${release}/${file}`, import.meta.url), "utf8");

/** Fills an empty database with what this release wrote, and returns its secrets.json. */
export async function loadStored(release: string, url: string) {
  // PGlite has one backend for all connections, which would keep the dump's empty search_path.
  await query(url, `${read(release, "dump.sql")} RESET ALL;`);
  const secrets = JSON.parse(read(release, "secrets.json"));
  await moveTimes(url, Math.floor((Date.now() - Date.parse(secrets.writtenAt)) / 1000));
  return secrets;
}

/** Makes it as if the database had been written just now. */
async function moveTimes(url: string, seconds: number) {
  // A password's time stays, since a paused attempt has an encrypted copy of it, which must match.
  const updates = await query<{ sql: string }>(
    url,
    `SELECT format('UPDATE ONLY %I.%I SET %3$I = %3$I + interval ''${seconds} seconds'';',
       table_schema, table_name, column_name) AS sql
     FROM information_schema.columns
     WHERE table_schema IN ('public', 'pgboss') AND data_type = 'timestamp with time zone' AND table_name <> 'Password'
     UNION ALL
     SELECT format('UPDATE %I SET expires_at = expires_at + ${seconds};', table_name)
     FROM information_schema.columns WHERE table_schema = 'public' AND column_name = 'expires_at'`,
  );
  await query(
    url,
    `${updates.map(({ sql }) => sql).join("\n")}
     UPDATE "RateLimit" SET expire = expire + ${seconds * 1000};`,
  );
}
