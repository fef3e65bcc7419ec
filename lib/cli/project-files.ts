// Changes to the project in this folder. Each is printed.
import { isUtf8 } from "node:buffer";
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
  if (saved && !isUtf8(readFileSync(file))) throw new Error(`Save ${file} as UTF-8, and run this again.`);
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

/** For the text of next.config. */
export function withLanyardAround(text: string): string {
  const imported = 'import { withLanyard } from "lanyard/next";\n';
  if (!text) return `${imported}\nexport default withLanyard({});\n`;
  if (text.includes("withLanyard")) return text;
  const named = /^export default (\w+);?$/m;
  if (named.test(text)) return imported + text.replace(named, "export default withLanyard($1);");
  if (/^export default /m.test(text)) {
    return `${imported}${text.replace(/^export default /m, "const ownConfig = ")}\nexport default withLanyard(ownConfig);\n`;
  }
  if (text.includes("module.exports"))
    return `${text}\nmodule.exports = require("lanyard/next").withLanyard(module.exports);\n`;
  throw new Error(
    "next.config has no default export. Wrap its configuration in withLanyard from lanyard/next, and run this again.",
  );
}

/** The local services' data stays out of git, and the tarball goes in. */
export function ignoreState(text: string): string {
  const hidesTarball = spawnSync("git", ["check-ignore", "--quiet", "vendor/lanyard-0.tgz"]).status === 0;
  const lines = [".lanyard/", ...(hidesTarball ? ["!/vendor/", "!/vendor/lanyard-*.tgz"] : [])];
  const missing = lines.filter((line) => !text.split("\n").includes(line));
  return missing.length === 0 ? text : append(text, `# Lanyard\n${missing.join("\n")}\n`);
}

export const append = (text: string, more: string) => (text.trim() ? `${text.trimEnd()}\n\n${more}` : more);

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
