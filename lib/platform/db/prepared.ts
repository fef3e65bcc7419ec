import { hash } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import pg from "pg";
import { perProcess } from "@/lib/platform/config/per-process";
import { isReadOnly } from "./errors";
import { pool } from "./pool";
import { table } from "./table";

/** The statement exists already, does not exist, or no longer fits its tables. None of these has run it. */
const NOT_KEPT = ["42P05", "26000", "0A000"];
const READ_ONLY_MS = 2_000;

const unable = perProcess("unable to prepare", () => new WeakSet<pg.Pool>());

/**
 * Sends SQL without Prisma. Each connection keeps the plan, since most statements take longer to plan than to run. A pooler
 * may share a backend between connections, and so lose it. From then on, the process prepares nothing.
 */
export async function queryPrepared<Row extends pg.QueryResultRow>(
  text: string,
  values: unknown[] = [],
  connections = pool(),
): Promise<Row[]> {
  if (!unable.has(connections)) {
    try {
      // The name follows from the text, so one that another connection has left on a backend means the same.
      return (await connections.query<Row>({ name: hash("sha256", text, "base64url"), text, values })).rows;
    } catch (error) {
      if (!NOT_KEPT.includes((error as pg.DatabaseError).code ?? "")) throw error;
      unable.add(connections);
    }
  }
  return (await connections.query<Row>(text, values)).rows;
}

const readOnly = perProcess("read-only", () => ({ until: 0 }));

/** For a read that also notes a use. A read-only database gets the statement without that write. */
export async function readAndNote<Row extends pg.QueryResultRow>(
  statement: (mayWrite: boolean) => string,
  values: unknown[],
): Promise<Row[]> {
  if (Date.now() >= readOnly.until) {
    try {
      return await queryPrepared<Row>(statement(true), values);
    } catch (error) {
      if (!isReadOnly(error)) throw error;
      // Each failure costs its connection, so not every read should try.
      readOnly.until = Date.now() + READ_ONLY_MS;
    }
  }
  return queryPrepared<Row>(statement(false), values);
}

/** Adds one row in the same way. Its keys are the columns, and Prisma's defaults do not apply. */
export async function insertPrepared(name: string, row: Record<string, unknown>): Promise<void> {
  const columns = Object.keys(row).map(pg.escapeIdentifier);
  const places = columns.map((_, index) => `$${index + 1}`);
  await queryPrepared(`INSERT INTO ${table(name)} (${columns}) VALUES (${places})`, Object.values(row));
}

/** `= ANY` of a list whose length the planner cannot see. Otherwise it would make a new plan for each length. */
export const anyOf = (parameter: string) => `ANY ((SELECT ${parameter}::text[])::text[])`;

/**
 * Lets the look-ups of one turn of the event loop share a statement, and gives each of them all the rows. None joins a
 * statement that has been sent, so each sees every change that came before it.
 */
export function gather<Row>(read: (keys: string[]) => Promise<Row[]>): (key: string) => Promise<Row[]> {
  let waiting: { keys: Set<string>; rows: Promise<Row[]> } | undefined;

  async function sendSoon(keys: Set<string>) {
    await nextTurn();
    waiting = undefined;
    return read([...keys]);
  }

  return (key) => {
    if (!waiting) {
      const keys = new Set<string>();
      waiting = { keys, rows: sendSoon(keys) };
    }
    waiting.keys.add(key);
    return waiting.rows;
  };
}
