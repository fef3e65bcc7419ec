import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { GET as ready } from "@/lib/pages/api/health/ready/route";
import { useSettings } from "@/lib/testing/world";
import { useDatabase, useFreezer, waysToDatabase } from "@/tools/testing/connections";
import { db, pool } from "./client";
import { isDatabaseDown } from "./errors";
import { query, withConnection } from "./query";
import { table } from "./table";

const direct = process.env.DATABASE_URL;
const failure = (work) => work.then(() => undefined, isDatabaseDown);

async function lockUsers() {
  const holder = new pg.Client(direct);
  await holder.connect();
  onTestFinished(() => holder.end());
  await holder.query(`BEGIN; LOCK ${table("User")}`);
  return () => holder.query("COMMIT");
}

const findWaiting = () =>
  query(direct, "SELECT query FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'");

// PGlite has one backend, so nothing there waits for a lock.
describe.runIf(process.env.TEST_DATABASE_URL).each(waysToDatabase)("while a table is locked, %s", (_, findUrl) => {
  test("a query that times out ends in PostgreSQL too, and the pool recovers", async () => {
    useSettings({ DATABASE_POOL_SIZE: "2" });
    useDatabase(await findUrl(), { query_timeout: "500" });
    const unlock = await lockUsers();
    const failures = await Promise.all(
      [
        db().user.create({ data: {} }),
        db().$transaction((tx) => tx.user.create({ data: {} })),
        db().$queryRaw`SELECT id FROM ${table("User")}`,
        pool().query(`INSERT INTO ${table("User")} (id) VALUES ('late')`),
      ].map(failure),
    );
    expect(failures).toEqual([true, true, true, true]);
    await expect.poll(findWaiting, { timeout: 5_000 }).toEqual([]);
    await unlock();
    expect(await db().user.count()).toBe(0);
  });
});

test.runIf(process.env.TEST_DATABASE_URL)("a deadline is one query's, and a query may bring its own", async () => {
  await withConnection({ connectionString: direct, query_timeout: 500 }, async (client) => {
    await expect(client.query("SELECT 1 / 0")).rejects.toThrow("division by zero");
    await client.query("SELECT");
    await client.query({ text: "SELECT pg_sleep(0.7)", query_timeout: 20_000 });
    await expect(client.query("SELECT pg_sleep(20)")).rejects.toThrow("Query read timeout");
  });
});

test("a frozen database holds up neither readiness, nor a query, nor the closing of a connection", async () => {
  const { url, freeze } = await useFreezer();
  useDatabase(url);
  const askReady = async () => (await ready(new Request(`${process.env.AUTH_URL}/api/health/ready`), {})).status;
  expect(await askReady()).toBe(200);

  const hung = await withConnection({ connectionString: url }, async () => {
    const client = await pool().connect();
    freeze();
    const waiting = failure(client.query({ text: "SELECT", query_timeout: 100 })).finally(() => client.release());
    return [askReady(), waiting];
  });
  // Closing took its two seconds, so the answer to readiness is due.
  expect(await Promise.race([hung[0], new Promise((resolve) => setTimeout(resolve, 1_000, "no answer"))])).toBe(503);
  expect(await hung[1]).toBe(true);
  // The check is still trying to connect, which `pool().end()` would wait for.
  for (const client of pool()._clients) client.connection.stream.destroy();
});
