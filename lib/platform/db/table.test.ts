import { expect, onTestFinished, test } from "vitest";
import { applyMigrations } from "@/lib/cli/apply-migrations";
import { defineLimit } from "@/lib/http/limits/limit";
import { boss, queueSchema } from "@/lib/jobs/queue/boss";
import { enqueue } from "@/lib/jobs/queue/enqueue";
import { sweep } from "@/lib/jobs/sweep";
import { parseSettings } from "@/lib/platform/config/settings";
import { loadSessionByToken } from "@/lib/sessions/load";
import { createTestDatabase } from "@/lib/testing/database";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { useSettings } from "@/lib/testing/world";
import { useDatabase } from "@/tools/testing/connections";
import { pool } from "./client";
import { query } from "./query";
import { table } from "./table";

test("two apps in two schemas of one database share neither users nor jobs", async () => {
  const first = await createTestDatabase({ plain: true });
  onTestFinished(first.stop);
  const second = new URL(first.url);
  second.searchParams.set("schema", "Zoë's $1 app.v2");
  await applyMigrations(second.href);

  useDatabase(second.href);
  const { cookie, user } = await makeUpSession();
  expect((await loadSessionByToken(cookie.value)).user.id).toBe(user.id);
  expect(await defineLimit({ name: "a", on: "guesses", max: 1, minutes: 1 }).spend("key")).toEqual({ ok: true });
  await enqueue(sweep);

  expect(await query(first.url, `SELECT FROM ${table("User", first.url)}`)).toEqual([]);
  expect(queueSchema(first.url)).toBe("pgboss");
  expect(await (await boss(pool(), "pgboss")).fetch("sweep")).toEqual([]);
  expect(await (await boss(pool())).fetch("sweep")).toHaveLength(1);
});

test("DIRECT_URL takes the schema of DATABASE_URL, and may name no other", () => {
  useSettings({ DATABASE_URL: "postgres://pooler/app?schema=auth", DIRECT_URL: "postgres://db/app?sslmode=require" });
  expect(parseSettings().settings.DIRECT_URL).toBe("postgres://db/app?sslmode=require&schema=auth");
  process.env.DIRECT_URL = "postgres://db/app?schema=public";
  expect(parseSettings().problems).toEqual([expect.stringContaining("DIRECT_URL names another schema")]);
});

test.each(['a"b', "a%00b", "pg_auth", "ü".repeat(32)])("the schema %s stops the start", (schema) => {
  useSettings({ DATABASE_URL: `postgres://db/app?schema=${schema}` });
  expect(parseSettings().problems).toEqual([expect.stringContaining("DATABASE_URL must name a schema")]);
});
