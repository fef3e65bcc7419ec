import { setTimeout as sleep } from "node:timers/promises";
import { pool } from "./pool";
import { table } from "./table";

const DEADLINE_MS = 2_000;

let running: Promise<void> | undefined;

/** Rejects within two seconds unless the database can serve a request. Simultaneous calls share one query. */
export function checkHealth(): Promise<void> {
  running ??= ask().finally(() => {
    running = undefined;
  });
  return running;
}

async function ask(): Promise<void> {
  // It reads a table, so that a database that was never migrated is not ready.
  const query = { text: `SELECT FROM ${table("Session")} LIMIT 0`, query_timeout: DEADLINE_MS };
  // The query's own deadline leaves out the wait for a connection.
  const answer = await Promise.race([pool().query(query), sleep(DEADLINE_MS, undefined, { ref: false })]);
  if (!answer) throw new Error("Query read timeout");
}
