import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { applyMigrations } from "@/lib/cli/apply-migrations";
import { schemaOf } from "@/lib/platform/config/database-schema";
import { settings } from "@/lib/platform/config/settings";
import { db, pool } from "@/lib/platform/db/client";
import { createTestDatabase } from "@/lib/testing/database";
import { findActivity } from "./activity";

test("the upgrade counts earlier events once, and makes those of users deleted earlier anonymous", async () => {
  const ip = "192.0.2.7";
  await db().user.create({ data: { id: "here" } });
  const signIn = { type: "signed_in", method: "acme", userId: "here", actor: "here", ip };
  await db().auditEvent.createMany({
    data: [
      signIn,
      { type: "email_changed", userId: "gone", actor: "gone", ip, details: { to: "gone@example.test" } },
      { type: "role_added", userId: "here", actor: "gone", ip, details: { role: "Editor" } },
    ],
  });
  await db().eventCount.deleteMany(); // Those three were there before the triggers.
  await db().auditEvent.create({ data: signIn });

  const sql = readFileSync("prisma/migrations/20261225105802_earlier_events/migration.sql", "utf8");
  await pool().query(`BEGIN; SET LOCAL search_path = "${schemaOf(settings().DATABASE_URL)}"; ${sql} COMMIT`);

  expect(await db().auditEvent.findMany({ orderBy: { id: "asc" } })).toMatchObject([
    { ip },
    { ip: null, details: null },
    { ip: null, details: { role: "Editor" } },
    { ip },
  ]);
  expect((await findActivity())[0].days.reduce((sum, day) => sum + day.signIns, 0)).toBe(2);
});

test.runIf(process.env.TEST_DATABASE_URL)("two processes that migrate at once both succeed", async () => {
  const { url, stop } = await createTestDatabase({ migrated: false });
  onTestFinished(stop);
  const reports = await Promise.all([applyMigrations(url), applyMigrations(url)]);
  expect(reports.filter((report) => report.includes("No pending migrations"))).toHaveLength(1);
});
