import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { shippedRoutes } from "@/lib/next/routes";
import { writeRoutes } from "@/lib/next/write-routes";
import { ejectPage } from "./eject-page";

const pages = shippedRoutes().filter(({ isPage }) => isPage);
const choices = { features: pages.flatMap(({ needs }) => needs), pathPrefix: "/account", ownPages: [] };
let root: string;

beforeEach(() => {
  // Inside the repository, so that tsc finds the packages.
  mkdirSync(".lanyard", { recursive: true });
  root = mkdtempSync(resolve(".lanyard/eject-"));
  mkdirSync(join(root, "src/app"), { recursive: true });
  return () => rmSync(root, { recursive: true });
});

test("every page's copy takes that page's place, imports only public names and type-checks", () => {
  const files = pages.map(({ path }) => ejectPage(root, path, choices));
  writeRoutes(root, { ...choices, ownPages: pages.map(({ path }) => path) });

  const imported = files.flatMap((file) => readFileSync(file, "utf8").match(/(?<= from ")[^"]+/g));
  expect(imported.filter((name) => !/^(lanyard(\/auth|\/ui)?|next\/navigation)$/.test(name))).toEqual([]);

  const project = { extends: "../../tsconfig.json", files, include: ["../../next-env.d.ts", "../../lib/**/*.d.*ts"] };
  writeFileSync(join(root, "tsconfig.json"), JSON.stringify(project));
  const { stdout, status } = spawnSync("npx tsc", { cwd: root, shell: true, encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

test("it refuses what is no page, a page of a feature that is off, and a page that the owner has", () => {
  expect(() => ejectPage(root, "/sign-in/start", choices)).toThrow(/not one of Lanyard's pages.*\/security/s);
  expect(() => ejectPage(root, "/orgs", { ...choices, features: [] })).toThrow("belongs to organizations");

  const file = ejectPage(root, "/security", choices);
  writeFileSync(file, "Edited");
  expect(() => ejectPage(root, "/security", choices)).toThrow(`You already have ${file}`);
  expect(readFileSync(file, "utf8")).toBe("Edited");
});
