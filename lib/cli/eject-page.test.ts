import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { readChoices } from "@/lib/next/choices";
import { shippedRoutes } from "@/lib/next/routes";
import { writeRoutes } from "@/lib/next/write-routes";
import { ejectPage, listAsOwn } from "./eject-page";

const pages = shippedRoutes().filter(({ isPage }) => isPage);
const choices = { features: pages.flatMap(({ needs }) => needs), pathPrefix: "/account", ownPages: [] };
let root: string;

beforeEach(() => {
  vi.spyOn(console, "log").mockImplementation(() => {});
  // Inside the repository, so that tsc finds the packages.
  mkdirSync(".lanyard", { recursive: true });
  root = mkdtempSync(resolve(".lanyard/eject-"));
  mkdirSync(join(root, "src/app"), { recursive: true });
  return () => rmSync(root, { recursive: true });
});

test("every page's copy takes that page's place, imports only public names and type-checks", () => {
  const files = pages.map(({ path }) => resolve(ejectPage(root, path, choices)));
  writeRoutes(root, { ...choices, ownPages: pages.map(({ path }) => path) });

  files.push(join(root, "src/app/(ejected)/layout.tsx"), join(root, "src/app/(ejected)/forbidden.tsx"));
  const imported = files.flatMap((file) => readFileSync(file, "utf8").match(/(?<= from ")[^"]+/g));
  expect(imported.filter((name) => !/^(lanyard(\/auth|\/ui)?|next\/\w+)$/.test(name))).toEqual([]);

  const copied = pages.filter((_, index) => !readFileSync(files[index], "utf8").includes("function Page("));
  expect(copied.map(({ path }) => path)).toEqual(
    expect.arrayContaining([
      "/sign-in",
      "/sign-up",
      "/profile",
      "/link-account",
      "/security",
      "/orgs/[slug]",
      "/orgs/[slug]/members",
    ]),
  );

  const project = { extends: "../../tsconfig.json", files, include: ["../../next-env.d.ts", "../../lib/**/*.d.*ts"] };
  writeFileSync(join(root, "tsconfig.json"), JSON.stringify(project));
  const { stdout, status } = spawnSync("npx tsc", { cwd: root, shell: true, encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
}, 120_000);

test("it refuses what is no page, a page of a feature that is off, and a page that the owner has", () => {
  expect(() => ejectPage(root, "/sign-in/start", choices)).toThrow(/not one of Lanyard's pages.*\/security/s);
  expect(() => ejectPage(root, "/orgs", { ...choices, features: [] })).toThrow("belongs to organizations");

  const file = resolve(ejectPage(root, "/security", choices));
  writeFileSync(file, "Edited");
  expect(() => ejectPage(root, "/security", choices)).toThrow(`You already have ${file}`);
  expect(readFileSync(file, "utf8")).toBe("Edited");
});

test.each([
  ["export const config: LanyardConfig = {};", 'export const config: LanyardConfig = {\n  ownPages: ["/a"],\n};'],
  [
    "export const config = {\n  // ownPages: [],\n};",
    'export const config = {\n  ownPages: ["/a"],\n  // ownPages: [],\n};',
  ],
  ["export const config = { ownPages: [] };", 'export const config = { ownPages: ["/a"] };'],
  ['export const config = { ownPages: ["/b"] };', 'export const config = { ownPages: ["/a", "/b"] };'],
  ["export const config = { ownPages };", "export const config = { ownPages };"],
])("listing a page in %j", (before, after) => {
  expect(listAsOwn(before, "/a")).toBe(after);
});

test("the command writes the copy and lists it, after which the routes no longer clash", async () => {
  writeFileSync(join(root, "package.json"), "{}");
  writeFileSync(join(root, "lanyard.config.ts"), 'export const config = {\r\n  pathPrefix: "/account",\r\n};\r\n');
  const { stdout, stderr } = spawnSync(process.execPath, [resolve("lib/cli/lanyard.js"), "eject", "/security"], {
    cwd: root,
    encoding: "utf8",
  });
  expect(stdout + stderr).toMatch(/Wrote .*account.security.page\.tsx\nChanged lanyard\.config\.ts: ownPages\n$/);

  writeRoutes(root, await readChoices(root));
  expect(readdirSync(join(root, "src/app/(lanyard)/account/security"))).not.toContain("page.ts");
}, 60_000);
