import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { expect, test } from "vitest";

const manual = readFileSync("docs/architecture.md", "utf8");
const [table] = manual.slice(manual.indexOf("| Folders | Subjects |")).split(/\r?\n\r?\n/);
const rows = table.split("\n").map((row) => row.split("|")[1].match(/(?<=`)[\w-]+(?=`)/g) ?? []);
const rowOf = (folder) => rows.findIndex((folders) => folders.includes(folder));
const folderOf = (path) => /^lib\/([\w-]+)\//.exec(path)?.[1];

const files = readdirSync("lib", { recursive: true })
  .map((file) => `lib/${file.replaceAll(sep, "/")}`)
  .filter((file) => folderOf(file) && /\.[jt]sx?$/.test(file) && !/\.test\.ts$|^lib\/db\/generated\//.test(file))
  .map((file) => ({ file, source: readFileSync(file, "utf8") }));
const isReExport = ({ source }) => source.trimEnd().endsWith("// A released import path.");
const engine = files.filter((each) => !isReExport(each));

const imports = engine.flatMap(({ file, source }) =>
  [...source.matchAll(/^(?:import|export) (type )?[^;=]*?"([^"]+)"|import\("([^"]+)"\)/gm)].map(
    ([, type, named, loaded]) => {
      const name = named ?? loaded;
      const path = name.startsWith(".") ? posix.join(posix.dirname(file), name) : name.replace(/^@\//, "");
      return { file, path, isType: Boolean(type) };
    },
  ),
);
const importsThat = (isWrong) => imports.filter(isWrong).map(({ file, path }) => `${file} imports ${path}`);

test("the table in docs/architecture.md names each folder of lib/ once", () => {
  expect(rows.flat().sort()).toEqual([...new Set(engine.map(({ file }) => folderOf(file)))].sort());
});

test("a folder imports only from the rows below its own", () => {
  const wrong = importsThat(({ file, path, isType }) => {
    const [from, to] = [folderOf(file), folderOf(path)];
    // The owner's configuration has a say in every subject, so its type names theirs.
    if (!to || from === to || (isType && file === "lib/config/types.ts")) return false;
    // A guard, which stays at the path that the manual names.
    if (file === "lib/sessions/signed-in-form.ts" && to === "callbacks") return false;
    return rowOf(to) <= rowOf(from);
  });
  expect(wrong).toEqual([]);
});

test("the engine imports no page, tool or feature, and none of its own released paths", () => {
  const released = files.filter(isReExport).map(({ file }) => file.replace(/\.ts$/, ""));
  const outside = /^(app|components|dev|cli|features)\/|^(auth|lib|lib\/index)$/;
  expect(importsThat(({ path }) => outside.test(path) || released.includes(path))).toEqual([]);
});

test("only lib/sign-in/authjs runs Auth.js", () => {
  const runsIt = ({ path, isType }) => !isType && /^(next-auth|@auth\/core)(\/|$)/.test(path);
  expect(importsThat((each) => runsIt(each) && folderOf(each.file) !== "authjs")).toEqual([]);
});
