import type pg from "pg";
import { isMigrationMissing } from "./errors";
import { table } from "./table";

/** The last of Lanyard's migrations. A bundle cannot list their folder, so a test keeps this in step with it. */
export const LAST_MIGRATION = "20270101082500_merged_users";

/** Throws if the database is behind this version. One that is ahead is fine, as during a deploy. */
export async function refuseOldDatabase(client: pg.ClientBase): Promise<void> {
  const applied = `SELECT FROM ${table("_prisma_migrations")} WHERE migration_name = $1 AND finished_at IS NOT NULL`;
  const isBehind = await client.query(applied, [LAST_MIGRATION]).then(
    ({ rowCount }) => !rowCount,
    // The app's role may not be allowed to read the history.
    (error) => (error.code === "42501" ? false : isMigrationMissing(error) || Promise.reject(error)),
  );
  if (isBehind) throw new Error("The database is behind this version of Lanyard. Run `npx lanyard migrate`.");
}
