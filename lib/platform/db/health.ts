import { setTimeout as sleep } from "node:timers/promises";
import { pool } from "./pool";
import { table } from "./table";

const DEADLINE_MS = 2_000;

type Health = { readOnly: boolean };

let running: Promise<Health> | undefined;

/** Rejects within two seconds unless the database can serve a read. Simultaneous calls share one query. */
export function checkHealth(): Promise<Health> {
  running ??= ask().finally(() => {
    running = undefined;
  });
  return running;
}

async function ask(): Promise<Health> {
  // It names a table, so that a database that was never migrated is not ready.
  const text = `SELECT current_setting('transaction_read_only')::boolean AS "readOnly",
    EXISTS (SELECT FROM ${table("Session")} LIMIT 0)`;
  const query = { text, query_timeout: DEADLINE_MS };
  // The query's own deadline leaves out the wait for a connection.
  const answer = await Promise.race([pool().query<Health>(query), sleep(DEADLINE_MS, undefined, { ref: false })]);
  if (!answer?.rows[0]) throw new Error("Query read timeout");
  return { readOnly: answer.rows[0].readOnly };
}
