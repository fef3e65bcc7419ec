// Fails for a name that the code has and its reference page lacks.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { starterManifest } from "@/lib/cli/starter";
import { features } from "@/lib/features/list";

const read = (path: string) => readFileSync(path, "utf8");
const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, name]) => name);
const codeIn = (text: string) => found(text.replace(/^```.*?^```/gms, ""), /`([^`\n]+)`/g);
const sourcesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => /(?<!\.test|\.spec)\.ts$/.test(file) && !file.includes("generated"))
    .map((file) => `${folder}/${file}`);

function expectOnPage(page: string, names: string[]) {
  const code = codeIn(read(`docs/${page}`));
  expect(names.length).toBeGreaterThan(0);
  expect(names.filter((name) => !code.some((span) => new RegExp(`^${name}(?![\\w:-])`).test(span)))).toEqual([]);
}

test("configuration.md has every key, hook and feature", () => {
  const [, type] = read("lib/platform/config/types.ts").split("export type LanyardConfig");
  const [, hooks] = type.split("\n  hooks?: {");
  expectOnPage("configuration.md", found(type, /^ {2}(\w+)\??:/gm));
  expectOnPage("configuration.md", [
    ...found(hooks, /^ {4}(\w+)\?/gm).map((name) => `hooks.${name}`),
    ...Object.keys(features).map((name) => `features.${name}`),
  ]);
});

function exportsOf(file: string): string[] {
  const source = read(file);
  return [
    ...found(source, /^export (?:type )?\{([^}]+)\}/gm).flatMap((list) => found(list, /(\w+)\s*(?:,|$)/g)),
    ...found(source, /^export (?:async function|function|const|type) (\w+)/gm),
    ...found(source, /^export \* from "@\/(.+)"/gm).flatMap((path) => exportsOf(`${path}.ts`)),
  ];
}

test.each(["lib/auth.ts", "lib/index.ts"])("functions.md has every export of %s", (file) => {
  expectOnPage("functions.md", exportsOf(file));
});

test("settings.md has every setting of the app and of providers", () => {
  const sources = sourcesIn("lib").map(read).join("\n");
  expectOnPage("settings.md", found(read("lib/platform/config/settings.ts"), /^ {2}([A-Z_]+):/gm));
  expectOnPage("settings.md", found(read(".env.example"), /^(?!AUTH_\w+_(?:ID|SECRET)=)([A-Z_]+)=/gm));
  expectOnPage("settings.md", found(sources, /\bread\(\s*"([A-Z_]+)"/g));
});

test("commands.md has every npm script", () => {
  const scripts = Object.keys(starterManifest("shop").scripts).filter((name) => !/^(pre|lanyard)/.test(name));
  expectOnPage(
    "commands.md",
    scripts.map((name) => `npm (run )?${name}`),
  );
});

test("commands.md has every command and option", () => {
  const sources = ["lib/cli", "lib/features"].flatMap(sourcesIn).map(read);
  const commands = sources.filter((source) => source.includes('from "commander"')).join("\n");
  const names = found(commands, /\b(?:command|Command|change|about)\("([\w-]+)"/g).filter((name) => name !== "lanyard");
  expectOnPage("commands.md", [
    ...names.map((name) => `lanyard (\\S+ )?${name}`),
    ...found(commands, /[oO]ption\(\s*"(--[\w-]+)/g).map((option) => `.*${option}`),
  ]);
});
