import pg from "pg";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { useDatabase, waysToDatabase } from "@/tools/testing/connections";
import { db, pool } from "./client";
import { query } from "./query";
import { table } from "./table";

const direct = process.env.DATABASE_URL;
const moment = new Date("2026-07-01T23:30:00.123Z");
const day = new Date("2026-07-01T00:00:00Z");

describe.each(waysToDatabase)("outside UTC, %s", (_, findUrl) => {
  beforeEach(async () => {
    vi.stubEnv("TZ", "Asia/Kathmandu");
    onTestFinished(() => void vi.unstubAllEnvs());
    useDatabase(await findUrl());
  });

  test("Prisma, raw SQL and the database's clock agree on a moment", async () => {
    const { id, lockedUntil, createdAt } = await db().user.create({ data: { lockedUntil: moment } });
    const { rows } = await pool().query(
      `SELECT extract(epoch FROM "lockedUntil") * 1000 AS ms, "lockedUntil", now() FROM ${table("User")} WHERE id = $1`,
      [id],
    );
    const [{ now }] = await db().$queryRaw`SELECT now()`;
    expect([lockedUntil, rows[0].lockedUntil, new Date(Number(rows[0].ms))]).toEqual([moment, moment, moment]);
    for (const time of [createdAt, now, rows[0].now]) expect(Math.abs(time - Date.now())).toBeLessThan(60_000);
  });

  test("a column without a zone, and a date, hold UTC whoever writes them", async () => {
    const own = table("Own");
    await pool().query(`CREATE TABLE ${own} (at timestamp(3), day date, made timestamp(3) DEFAULT CURRENT_TIMESTAMP)`);
    onTestFinished(async () => void (await query(direct, `DROP TABLE ${own}`)));
    await db().$executeRaw`INSERT INTO ${own} VALUES (${moment}, ${moment})`;
    await pool().query(`INSERT INTO ${own} VALUES ($1, $2)`, [moment, moment]);

    const select = `SELECT *, at::text AS text, ARRAY[at] AS times, ARRAY[day] AS days FROM ${own}`;
    const rows = [...(await pool().query(select)).rows, ...(await db().$queryRawUnsafe(select))];
    const row = { at: moment, day, text: "2026-07-01 23:30:00.123", times: [moment], days: [day] };
    expect(rows).toMatchObject([row, row, row, row]);
    for (const { made } of rows) expect(Math.abs(made - Date.now())).toBeLessThan(60_000);
  });

  test("dates in a list are sent in UTC too, and the app's own connections keep their way", async () => {
    const values = [[moment, new Date("+012026-07-01T00:00:00Z")]];
    const { rows } = await pool().query({ text: "SELECT $1::timestamp[]::text[] AS times", values });
    expect(rows).toEqual([{ times: ["2026-07-01 23:30:00.123", "12026-07-01 00:00:00"] }]);
    expect(pg.defaults.parseInputDatesAsUTC).toBe(false);
  });

  test("SQL counts days, and writes JSON, in UTC", async () => {
    const sql = "SELECT $1::timestamptz::date::text AS day, to_json($1::timestamptz) AS json";
    expect((await pool().query(sql, [moment])).rows).toEqual([
      { day: "2026-07-01", json: "2026-07-01T23:30:00.123+00:00" },
    ]);
  });

  test.runIf(process.env.TEST_DATABASE_URL)(
    "a zone that another client leaves on a backend changes nothing",
    async () => {
      await pool().query("SELECT");
      await query(process.env.DATABASE_URL, "SET timezone = 'Europe/Berlin'");
      expect((await pool().query("SHOW timezone")).rows).toEqual([{ TimeZone: "UTC" }]);
    },
  );
});

test.runIf(process.env.TEST_DATABASE_URL)("nor does the role's zone, or one in the URL", async () => {
  const role = `ROLE CURRENT_USER IN DATABASE ${new URL(direct).pathname.slice(1)}`;
  await query(direct, `ALTER ${role} SET timezone = 'America/New_York'`);
  onTestFinished(async () => void (await query(direct, `ALTER ${role} RESET timezone`)));
  for (const url of [direct, `${direct}&options=-c%20timezone%3DEurope/Berlin`]) {
    expect(await query(url, "SHOW timezone")).toEqual([{ TimeZone: "UTC" }]);
  }
});
