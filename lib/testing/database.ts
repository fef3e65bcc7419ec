import { randomBytes } from "node:crypto";
import { applyMigrations } from "@/lib/cli/apply-migrations";
import { type Database, serveDatabase } from "@/lib/dev/database";
import { queueSchema } from "@/lib/jobs/queue/boss";
import { schemaOf } from "@/lib/platform/config/database-schema";
import { query } from "@/lib/platform/db/query";

export type TestDatabase = Database & {
  /** Another database with the same contents. Nothing may be connected to this one meanwhile. */
  copy(): Promise<TestDatabase>;
};

/**
 * A new database, on the server of `TEST_DATABASE_URL` or else on PGlite. `stop` drops it. On a server it is far from
 * UTC and has its tables in a schema with an awkward name, so that code that relies on either fails its tests. A `plain`
 * one is in UTC, and uses the schema `public`.
 */
export async function createTestDatabase({ migrated = true, plain = false } = {}): Promise<TestDatabase> {
  const server = process.env.TEST_DATABASE_URL?.trim();
  const database = server ? await createOnServer(server, plain) : await createEmbedded();
  try {
    if (migrated) await applyMigrations(database.url);
    return database;
  } catch (error) {
    await database.stop();
    throw error;
  }
}

/** Removes every row, jobs included, but for those that record the migrations and the queues. */
export async function emptyDatabase(url: string) {
  const tables = await query<{ name: string }>(
    url,
    `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
     WHERE schemaname = $1 AND tablename <> '_prisma_migrations'
        OR schemaname = $2 AND tablename NOT IN ('version', 'queue')`,
    [schemaOf(url), queueSchema(url)],
  );
  await query(url, `TRUNCATE ${tables.map((table) => table.name).join(", ")} RESTART IDENTITY`);
}

async function createOnServer(server: string, plain: boolean, template = "template0"): Promise<TestDatabase> {
  if (!/^postgres(ql)?:\/\//.test(server) || !URL.canParse(server)) {
    throw new Error(
      "TEST_DATABASE_URL is not a PostgreSQL URL. Write it as postgres://user:password@host:5432/postgres.",
    );
  }
  const name = `lanyard_test_${randomBytes(6).toString("hex")}`;
  await query(server, `CREATE DATABASE ${name} TEMPLATE ${template}`).catch((cause) => {
    throw new Error(`No database could be made on the server of TEST_DATABASE_URL: ${cause.message || cause.code}`);
  });
  await query(server, `ALTER DATABASE ${name} SET timezone = '${plain ? "UTC" : "Pacific/Chatham"}'`);
  const url = new URL(server);
  if (plain) url.searchParams.delete("schema");
  else url.searchParams.set("schema", "Lanyard-test");
  url.pathname = name;
  return {
    url: url.href,
    copy: () => createOnServer(server, plain, name),
    stop: async () => void (await query(server, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`)),
  };
}

async function createEmbedded(loadDataDir?: Blob): Promise<TestDatabase> {
  const { PGlite } = await import("@electric-sql/pglite");
  const pglite = await PGlite.create({ loadDataDir });
  return { ...(await serveDatabase(pglite)), copy: async () => createEmbedded(await pglite.dumpDataDir("none")) };
}

/** Makes a real database read-only, or writable again. As in a failover, every open connection is closed. */
export async function setReadOnly(url: string, isReadOnly: boolean): Promise<void> {
  const name = new URL(url).pathname.slice(1);
  const server = Object.assign(new URL(url), { pathname: "postgres" });
  server.searchParams.delete("statement_timeout");
  await query(server.href, `ALTER DATABASE ${name} SET default_transaction_read_only = ${isReadOnly}`);
  await query(server.href, "SELECT pg_terminate_backend(pid, 1000) FROM pg_stat_activity WHERE datname = $1", [name]);
}
