import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { tempFolder } from "@/tools/testing/folder";

// It depends on Lanyard already, which spares these tests packing it. CI adds Lanyard to an app that does not.
const manifest = JSON.stringify({
  name: "@acme/map-shop",
  dependencies: { lanyard: "file:vendor/a.tgz", next: "16.5.3", react: "^19", zod: "4.2.0" },
});

function app(files) {
  const root = tempFolder();
  for (const [path, text] of Object.entries({ "package.json": manifest, "src/app/page.tsx": "", ...files })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const command = [resolve("lib/cli/lanyard.js"), "add", "--no-install"];
  const read = (path) => readFileSync(join(root, path), "utf8");
  const paths = () => readdirSync(root, { recursive: true }).filter((path) => statSync(join(root, path)).isFile());
  return {
    root,
    read,
    add: () => spawnSync(process.execPath, command, { cwd: root, encoding: "utf8" }),
    all: () => Object.fromEntries(paths().map((path) => [path, read(path)])),
  };
}

test("it keeps what the app has, however that was saved, and a second run changes nothing", () => {
  const { root, add, read, all } = app({
    "src/auth.ts": "export const mine = 1;\n",
    "src/app/admin/page.tsx": "",
    "next.config.ts": "\ufeffconst own = {};\r\n\r\nexport default own;\r\n",
    "tsconfig.json": '{\n\t// Mine.\n\t"compilerOptions": { "baseUrl": "src", "paths": { "@/*": ["./*"], } }\n}',
    ".gitignore": "*.tgz",
    "AGENTS.md": "# Ours",
  });
  execFileSync("git", ["init", "--quiet"], { cwd: root });
  expect(add()).toMatchObject({ status: 0, stdout: expect.stringContaining("Kept your src/auth.ts") });

  expect(read("src/auth.ts")).toBe("export const mine = 1;\n");
  expect(read("lanyard.config.ts")).toContain('pathPrefix: "/account"');
  expect(read("next.config.ts")).toContain("\r\nexport default withLanyard(own);\r\n");
  expect(JSON.parse(read("messages/en/product.json"))).toEqual({ common: { appName: "Map shop" } });
  expect(read("AGENTS.md")).toMatch(/^# Ours\n\n.*node_modules\/lanyard\/docs/s);
  expect(read("tsconfig.json")).toContain("// Mine.");
  expect(parse(read("tsconfig.json")).compilerOptions.paths).toEqual({ "@/*": ["./*"], "#owner/*": ["../*"] });
  expect(JSON.parse(read("package.json")).dependencies).toMatchObject({
    zod: "4.2.0",
    "next-auth": expect.any(String),
  });
  expect(spawnSync("git", ["check-ignore", "vendor/lanyard-0.3.0.tgz"], { cwd: root }).status).toBe(1);

  const first = all();
  expect(add().status).toBe(0);
  expect(all()).toEqual(first);
});

test.each([
  ["next.config.js", "module.exports = {};\n", "withLanyard(module.exports);"],
  ["next.config.mjs", "export default other({\n  a: 1,\n});\n", "const ownConfig = other({"],
])("it wraps %s, and adds no prefix where nothing clashes", (file, text, wrapped) => {
  const { add, read } = app({ [file]: text });
  add();
  expect(read(file)).toContain(wrapped);
  expect(read("src/auth.js")).toContain("lanyard/auth");
  expect(read("lanyard.config.ts")).not.toContain("pathPrefix");
});

test.each([
  ["package.json", "\ufeff{}", "no Next.js app"],
  ["package.json", '{ "dependencies": { "next": "16.2.10", "zod": "^3.23" } }', /needs next \^16.*needs zod/s],
  ["next.config.mjs", "const own = {};\nexport { own as default };\n", "Wrap its configuration"],
  ["next.config.mjs", Buffer.from("// Café\nexport default {};\n", "latin1"), "as UTF-8"],
])("with an unfit %s (%#) it is refused, and nothing changes", (file, text, reason) => {
  const { add, all } = app({ [file]: text });
  const before = all();
  expect(add()).toMatchObject({ status: 1, stderr: expect.stringMatching(reason) });
  expect(all()).toEqual(before);
});
