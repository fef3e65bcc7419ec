import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { refuseOldModels } from "@/lib/next/models";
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
