import { hash } from "node:crypto";
import type pg from "pg";
import type PgBoss from "pg-boss";
import { schemaOf } from "@/lib/platform/config/database-schema";
import { settings } from "@/lib/platform/config/settings";
import { withConnection } from "@/lib/platform/db/query";

/**
 * pg-boss on a pool, or on a connection inside a transaction. It has no timers of its own here: a serverless function
 * could not keep them, so worker.ts drives it.
 */
export async function boss(on: pg.Pool | pg.ClientBase, schema = queueSchema()): Promise<PgBoss> {
  const { default: Boss } = await import("pg-boss");
  const db = { executeSql: (text: string, values: unknown[]) => on.query(text, values) };
  return new Boss({ db, schema, supervise: false, schedule: false });
}

/** Each of the app's schemas has a queue of its own, so that two apps in one database never take each other's jobs. */
export function queueSchema(url = settings().DATABASE_URL): string {
  const schema = schemaOf(url);
  if (schema === "public") return "pgboss";
  // pg-boss does not quote the name, and allows 50 characters.
  return `pgboss_${/^[a-z0-9_]{1,43}$/.test(schema) ? schema : hash("sha256", schema).slice(0, 16)}`;
}

/** Makes or upgrades the queue's tables. */
export async function installQueue(connection: pg.ClientConfig, schema?: string): Promise<void> {
  await withConnection(connection, async (client) => (await boss(client, schema)).start());
}
