import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { migrationsIn, refuseOldModels } from "@/lib/next/models";
import { LAST_MIGRATION } from "@/lib/platform/db/migrated";
import { tempFolder } from "@/tools/testing/folder";
import { syncModels } from "./sync-models";

function project() {
  const root = tempFolder({ "package.json": '{ "lanyard": { "prismaClient": "./prisma/generated/client.ts" } }' });
  for (const name of ["prisma/schema", "prisma/migrations"]) cpSync(name, join(root, name), { recursive: true });
  const user = join(root, "prisma/schema/user.prisma");
  const read = () => readFileSync(user, "utf8");
  return { root, user, read, edit: (change) => writeFileSync(user, change(read())) };
}

test("a project that is up to date is left alone, however its files were saved", () => {
  const { root, edit } = project();
  edit((text) => `\ufeff${text.replace(/ +/g, " ").replaceAll("\n", "\r\n")}`);
  expect(syncModels(root)).toEqual([]);
});

test("a project that is behind is refused, and gets what it lacks with the owner's additions kept", () => {
  const { root, user, read, edit } = project();
  const added = "  /// What they wrote.\n  notes Note[]\n";
  edit((text) => text.replace(/^ {2}givenName .*\n/m, `${added}  @@index([name])\n`));
  appendFileSync(user, "\n/// Ours.\nmodel Note {\n  id String @id\n}");
  rmSync(join(root, "prisma/migrations", LAST_MIGRATION), { recursive: true });
  expect(() => refuseOldModels(root)).toThrow("npx lanyard sync");

  expect(syncModels(root)).toEqual(["prisma/schema/user.prisma", `prisma/migrations/${LAST_MIGRATION}`]);
  const [model] = read().match(/^model User \{[^}]*\}/m);
  for (const part of ["givenName", added, "@@index([name])", "dailyFigures"]) expect(model).toContain(part);
  expect(read()).toContain("/// Ours.\nmodel Note {");
  refuseOldModels(root);
  expect(syncModels(root)).toEqual([]);
});

test("the example's model does not come back", () => {
  const { root, edit } = project();
  rmSync(join(root, "prisma/schema/daily-figure.prisma"));
  edit((text) => text.replace(/^ {2}dailyFigures .*\n/m, ""));
  expect(syncModels(root)).toEqual([]);
});

test("a model of the owner's with one of Lanyard's names is refused", () => {
  const { root } = project();
  writeFileSync(join(root, "prisma/schema/team.prisma"), "model Member {\n  id String @id\n}\n");
  expect(() => syncModels(root)).toThrow(/team.prisma has Member/);
});

/** As the project was before the migration that has this in it. */
function dropMigration(root, sql) {
  const folders = migrationsIn("prisma").map((name) => join(root, "prisma/migrations", name));
  rmSync(
    folders.find((folder) => sql.test(readFileSync(join(folder, "migration.sql"), "utf8"))),
    { recursive: true },
  );
}

test.each([
  ["model", /CREATE TABLE "RemovedMember"/, /(?<=^model RemovedMember \{\n)[^}]*/m, "  id Int @id\n", "RemovedMember,"],
  ["field", /ADD COLUMN\s+"discoveryUrl"/, /discoveryUrl .*/, "discoveryUrl Int", "OpenIdClient.discoveryUrl,"],
])("an owner's %s in Lanyard's file is refused when Lanyard takes its name", (_, sql, ours, theirs, named) => {
  const { root } = project();
  const file = join(root, "prisma/schema/organization.prisma");
  const synced = readFileSync(file, "utf8");
  dropMigration(root, sql);
  writeFileSync(file, synced.replace(ours, theirs));
  expect(() => syncModels(root)).toThrow(`has ${named} and Lanyard now has`);
  expect(readFileSync(file, "utf8")).toContain(theirs);

  // A run that stopped between the models and the migrations can go on.
  writeFileSync(file, synced);
  expect(syncModels(root)).toEqual([expect.stringContaining("prisma/migrations/")]);
});

test("an added attribute and an indented model stay, and a field that is reset is named", () => {
  const { root, user, read, edit } = project();
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  edit((text) => text.replace(/givenName .*/, "$& @db.VarChar(80)").replace(/familyName .*/, "familyName Int"));
  appendFileSync(user, "\n  model Note {\n    id String @id\n  }\n");

  expect(syncModels(root)).toEqual(["prisma/schema/user.prisma"]);
  for (const part of [/givenName .*VarChar\(80\)/, /familyName +String/, /model Note/]) expect(read()).toMatch(part);
  expect(log.mock.calls).toEqual([[expect.stringMatching(/User.familyName .* familyName Int/)]]);
  expect(syncModels(root)).toEqual([]);
});
