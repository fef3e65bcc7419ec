import { once } from "node:events";
import { connect } from "node:net";
import { PGlite } from "@electric-sql/pglite";
import pg from "pg";
import { afterAll, expect, test } from "vitest";
import { applyMigrations } from "@/lib/cli/apply-migrations";
import { query } from "@/lib/platform/db/query";
import { serveDatabase } from "./database";

const database = await serveDatabase(await PGlite.create());
const pool = new pg.Pool({ connectionString: database.url, max: 10 });

afterAll(async () => {
  await pool.end();
  await database.stop();
});

const times = (count, run) => Promise.all(Array.from({ length: count }, (_, index) => run(index)));

test("concurrent queries each get their own answer or their own error", async () => {
  const answers = await times(600, async (n) => {
    const client = await pool.connect();
    try {
      const { rows } = await client.query("SELECT $1::int / $2::int AS n", [n, n % 7 ? 1 : 0]);
      return rows[0].n;
    } catch (error) {
      return error.message;
    } finally {
      client.release();
    }
  });
  expect(answers).toEqual(answers.map((_, n) => (n % 7 ? n : "division by zero")));
});

test("connections that prepare a statement under one name each run their own", async () => {
  const clients = await times(3, () => pool.connect());
  const ask = (n) => clients[n].query({ name: "same", text: `SELECT ${n} + $1::int AS n`, values: [10] });
  for (let round = 0; round < 2; round++) {
    expect((await times(3, ask)).map(({ rows }) => rows[0].n)).toEqual([10, 11, 12]);
  }
  for (const client of clients) client.release(true);
  await expect.poll(async () => (await pool.query("SELECT FROM pg_prepared_statements")).rowCount).toBe(0);
});

test("concurrent transactions neither mix nor lose a write", async () => {
  await pool.query("CREATE TABLE counter AS SELECT 0 AS n");
  await times(60, async (index) => {
    const client = await pool.connect();
    await client.query("BEGIN");
    const { rows } = await client.query("SELECT n FROM counter FOR UPDATE");
    await client.query("UPDATE counter SET n = $1", [rows[0].n + 1]);
    if (index % 3 === 0) await expect(client.query("SELECT 1 / $1::int", [0])).rejects.toThrow("division by zero");
    await client.query("COMMIT");
    client.release();
  });
  expect((await pool.query("SELECT n FROM counter")).rows).toEqual([{ n: 40 }]);
});

test("a client that vanishes inside a transaction is rolled back and blocks nobody", async () => {
  await pool.query("CREATE TABLE note (text text)");
  const client = new pg.Client(database.url).on("error", () => {});
  await client.connect();
  await client.query("BEGIN");
  await client.query("INSERT INTO note VALUES ('half done')");
  const waiting = pool.query("SELECT * FROM note");
  client.connection.stream.resetAndDestroy();
  expect((await waiting).rows).toEqual([]);
});

test("a value larger than a network packet arrives whole", async () => {
  const text = "né".repeat(1_000_000);
  expect((await pool.query("SELECT $1::text AS text", [text])).rows[0].text === text).toBe(true);
});

test("a client that speaks another protocol is turned away, and the database goes on", async () => {
  const socket = connect(new URL(database.url).port, "127.0.0.1");
  socket.write("GET / HTTP/1.1\r\n\r\n");
  await once(socket.resume(), "close");
  expect(await query(database.url, "SELECT 1 AS n")).toEqual([{ n: 1 }]);
});

test("another database's name is refused, so that nothing mistakes this one for a scratch copy", async () => {
  await expect(query(database.url.replace("/postgres?", "/shadow?"), "SELECT 1")).rejects.toThrow("only the database");
});

test("migrations run through it, and a second run finds nothing to do", async () => {
  await pool.query("DROP TABLE IF EXISTS counter, note");
  await applyMigrations(database.url);
  expect(await applyMigrations(database.url)).toContain("No pending migrations");
  expect(await query(database.url, 'SELECT * FROM "User"')).toEqual([]);
});
