import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { migrationsIn } from "@/lib/next/models";
import { db } from "@/lib/platform/db/client";
import { LAST_MIGRATION } from "@/lib/platform/db/migrated";
import { query } from "@/lib/platform/db/query";
import { table } from "@/lib/platform/db/table";
import { createTestDatabase } from "@/lib/testing/database";
import { useDatabase } from "@/tools/testing/connections";
import { tempFolder } from "@/tools/testing/folder";
import { applyMigrations } from "./apply-migrations";

/** A project with Lanyard's migrations, and a database that has them. */
async function inProject() {
  const { url, stop } = await createTestDatabase();
  const before = process.cwd();
  process.chdir(tempFolder({}));
  onTestFinished(() => stop().finally(() => process.chdir(before)));
  cpSync(resolve(before, "prisma/migrations"), "prisma/migrations", { recursive: true });
  return url;
}

function write(name, sql) {
  mkdirSync(`prisma/migrations/${name}`, { recursive: true });
  writeFileSync(`prisma/migrations/${name}/migration.sql`, sql);
}

test("LAST_MIGRATION names the last one", () => {
  expect(LAST_MIGRATION).toBe(migrationsIn("prisma").at(-1));
});

test("a migration that fails is named and undone, and runs once it is mended", async () => {
  const url = await inProject();
  write("30_notes", 'CREATE TABLE "Note" (id int);\nSELECT nonsense;');
  await expect(applyMigrations(url)).rejects.toThrow(/30_notes: .*nonsense/);

  write("30_notes", '\ufeffCREATE TABLE "Note" (id int) -- The last line has no end.');
  expect(await applyMigrations(url)).toBe("Applied 30_notes.");
  expect(await query(url, `SELECT FROM ${table("Note", url)}`)).toEqual([]);
});

test("a migration that PostgreSQL takes in no transaction is split at its statements' ends alone", async () => {
  const url = await inProject();
  write(
    "30_notes",
    `CREATE TABLE "No;te" (text text); -- It's one; and not two.
     CREATE FUNCTION two() RETURNS text LANGUAGE sql AS $body$ SELECT 1; SELECT 'a;b' $body$;
     /* ; */ CREATE INDEX CONCURRENTLY ON "No;te" (text);
     INSERT INTO "No;te" VALUES (two() || ';');\n`,
  );
  await applyMigrations(url);
  expect(await query(url, `SELECT text FROM ${table("No;te", url)}`)).toEqual([{ text: "a;b;" }]);
});

test("the app refuses a database that is behind, names the command, and runs once it has caught up", async () => {
  const url = await inProject();
  const history = table("_prisma_migrations", url);
  await query(url, `UPDATE ${history} SET finished_at = NULL WHERE migration_name = $1`, [LAST_MIGRATION]);
  useDatabase(url);
  await expect(db().user.count()).rejects.toThrow("npx lanyard migrate");

  await query(url, `UPDATE ${history} SET finished_at = now()`);
  expect(await db().user.count()).toBe(0);
});
