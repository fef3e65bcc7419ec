// Changes to the project in this folder. Each is printed.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import { applyEdits, modify, parse } from "jsonc-parser";

export const readText = (file: string) => new TextDecoder().decode(readFileSync(file));

/** `change` gets the file with plain line ends, or nothing if it is new. The file keeps its own. */
export function edit(file: string, change: (text: string) => string, what = ""): void {
  const saved = existsSync(file) ? readText(file) : undefined;
  const before = saved?.replaceAll("\r\n", "\n") ?? "";
  const after = change(before);
  if (after === before) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, saved?.includes("\r\n") ? after.replaceAll("\n", "\r\n") : after);
  console.log(`${saved === undefined ? "Wrote" : "Changed"} ${file}${what}`);
}

/** Keeps the file's comments and layout. */
export function setJson(file: string, path: string[], value: unknown): void {
  const change = (text: string) => {
    if (JSON.stringify(path.reduce((at, key) => at?.[key], parse(text))) === JSON.stringify(value)) return text;
    const indent = /^[ \t]+/m.exec(text)?.[0] ?? "  ";
    const formattingOptions = { insertSpaces: indent[0] === " ", tabSize: indent.length };
    return applyEdits(text, modify(text, path, value, { formattingOptions }));
  };
  edit(file, change, `: ${path.join(" > ")}`);
}

/** Lets TypeScript see the owner's texts, features and models in Lanyard's types. */
export function addPaths(paths: Record<string, string>): void {
  const { baseUrl = "." } = parse(readText("tsconfig.json"))?.compilerOptions ?? {};
  for (const [name, path] of Object.entries(paths)) {
    setJson(
      "tsconfig.json",
      ["compilerOptions", "paths", name],
      [posix.relative(baseUrl, path).replace(/^(?!\.\.)/, "./")],
    );
  }
}

const LOCKS = {
  "pnpm-lock.yaml": "pnpm install --no-frozen-lockfile",
  "yarn.lock": "yarn install",
  "bun.lock": "bun install",
};

export function install(): void {
  const [, command = "npm install --include=dev"] = Object.entries(LOCKS).find(([lock]) => existsSync(lock)) ?? [];
  console.log(`Running ${command}`);
  if (spawnSync(command, { shell: true, stdio: "inherit" }).status !== 0) {
    throw new Error(`\`${command}\` failed, for the reason above. Mend that, and run it again.`);
  }
}
