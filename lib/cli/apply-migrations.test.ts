import { randomUUID } from "node:crypto";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { queueSchema } from "@/lib/jobs/queue/boss";
import { migrationsIn } from "@/lib/next/models";
import { schemaOf } from "@/lib/platform/config/database-schema";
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
  write("30_notes", '-- Notes add value.\nCREATE TABLE "Note" (id int);\nSELECT nonsense;');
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

test.runIf(process.env.TEST_DATABASE_URL)("a role that may not create schemas migrates its own", async () => {
  const url = await inProject();
  const [username, password] = [`migrator_${randomUUID().slice(0, 8)}`, randomUUID()];
  const schemas = `"${schemaOf(url)}", ${queueSchema(url)}`;
  await query(url, `CREATE ROLE ${username} LOGIN PASSWORD '${password}'`);
  try {
    await query(url, `GRANT ALL ON SCHEMA ${schemas} TO ${username}`);
    await query(url, `GRANT ALL ON ALL TABLES IN SCHEMA ${schemas} TO ${username}`);
    write("30_notes", 'CREATE TABLE "Note" (id int)');
    expect(await applyMigrations(Object.assign(new URL(url), { username, password }).href)).toBe("Applied 30_notes.");
  } finally {
    await query(url, `DROP OWNED BY ${username}`);
    await query(url, `DROP ROLE ${username}`);
  }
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
