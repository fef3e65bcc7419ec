// Applies migrations as `prisma migrate deploy` does, with the same history table, and without Prisma's 180 MB.
import { hash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { installQueue, queueSchema } from "@/lib/jobs/queue/boss";
import { migrationsIn, refuseOldModels, SHIPPED_PRISMA } from "@/lib/next/models";
import { isShared, schemaOf } from "@/lib/platform/config/database-schema";
import { connectionTo } from "@/lib/platform/db/connection";
import { withConnection } from "@/lib/platform/db/query";
import { table } from "@/lib/platform/db/table";

const LOCK = "hashtext('lanyard.migrate')";
const WAIT_MINUTES = 30;

const HISTORY_COLUMNS = `
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
  migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0`;

const prismaFolder = isShared ? "prisma" : SHIPPED_PRISMA;

/** Brings a database up to date, and says what that took. `url` must not lead through a pooler. */
export async function applyMigrations(url: string, ca?: string): Promise<string> {
  refuseOldModels(".");
  const connection = { ...connectionTo(url, ca), query_timeout: 0 };
  const applied = await withConnection(connection, (client) => inTurn(client, () => applyPending(client, url))).catch(
    (cause) => {
      // With the code, `explain` can name the setting to change.
      const message = `The database could not be migrated.\n${cause.message || cause.code}`;
      throw Object.assign(new Error(message), { code: cause.code });
    },
  );
  await installQueue(connectionTo(url, ca), queueSchema(url));
  return applied.map((name) => `Applied ${name}.`).join("\n") || "No pending migrations.";
}

export async function pendingMigrations(client: pg.ClientBase, url: string): Promise<string[]> {
  const history = String(table("_prisma_migrations", url));
  const { rowCount: hasHistory } = await client.query("SELECT WHERE to_regclass($1) IS NOT NULL", [history]);
  const applied = `SELECT migration_name FROM ${history} WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL`;
  const { rows } = hasHistory ? await client.query(applied) : { rows: [] };
  return migrationsIn(prismaFolder).filter((name) => !rows.some((row) => row.migration_name === name));
}

/** It does not wait inside a query: `CREATE INDEX CONCURRENTLY` waits for all older queries, and the two would deadlock. */
async function inTurn<Result>(client: pg.Client, migrate: () => Promise<Result>): Promise<Result> {
  const deadline = Date.now() + WAIT_MINUTES * 60_000;
  while (!(await client.query(`SELECT pg_try_advisory_lock(${LOCK}) AS taken`)).rows[0].taken) {
    if (Date.now() > deadline) throw new Error(`Another migration has been running for ${WAIT_MINUTES} minutes.`);
    await sleep(250);
  }
  // The embedded database keeps one session for all connections.
  return migrate().finally(() => client.query(`RESET search_path; SELECT pg_advisory_unlock(${LOCK})`).catch(() => {}));
}

async function applyPending(client: pg.Client, url: string): Promise<string[]> {
  const pending = await pendingMigrations(client, url);
  if (pending.length === 0) return pending;
  const schema = pg.escapeIdentifier(schemaOf(url));
  const history = table("_prisma_migrations", url);
  // Even with IF NOT EXISTS, PostgreSQL would ask for the right to create schemas.
  const { rowCount: hasSchema } = await client.query("SELECT WHERE to_regnamespace($1) IS NOT NULL", [schema]);
  if (!hasSchema) await client.query(`CREATE SCHEMA ${schema}`);
  await client.query(`SET search_path = ${schema}`);
  await client.query(`CREATE TABLE IF NOT EXISTS ${history} (${HISTORY_COLUMNS})`);

  for (const name of pending) {
    const sql = readFileSync(join(prismaFolder, "migrations", name, "migration.sql"), "utf8");
    const [id, checksum, quoted] = [randomUUID(), hash("sha256", sql), name].map((text) => pg.escapeLiteral(text));
    // A run of Prisma's that was interrupted has left a row, which would stop its next one.
    const record = `
      UPDATE ${history} SET rolled_back_at = now() WHERE migration_name = ${quoted} AND rolled_back_at IS NULL;
      INSERT INTO ${history} (id, checksum, migration_name, finished_at, applied_steps_count)
      VALUES (${id}, ${checksum}, ${quoted}, now(), 1)`;
    try {
      for (const step of stepsOf(sql.replace(/^\uFEFF/, ""), record)) await client.query(step);
    } catch (cause) {
      await client.query("ROLLBACK").catch(() => {});
      throw new Error(`${name}: ${(cause as Error).message}`);
    }
  }
  return pending;
}

/** A comment, a quoted text or name, or a function's body. */
const QUOTED = /--.*|\/\*[\s\S]*?\*\/|'[^']*'|"[^"]*"|(\$\w*\$)[\s\S]*?\1/g;
const STATEMENT = new RegExp(`(?:${QUOTED.source}|[^;])+`, "g");

/** What is sent at once is one transaction. So a migration is whole or undone, unless PostgreSQL rules that out. */
function stepsOf(sql: string, record: string): string[] {
  const isSplit = /\b(CONCURRENTLY|ADD\s+VALUE)\b/i.test(sql.replace(QUOTED, " "));
  return isSplit ? [...(sql.match(STATEMENT) ?? []), record] : [`${sql}\n;${record}`];
}
