// Type-checks typos.ts, and the manual's examples that name their file, in a new project.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { applyExample, enterQuickProject, examplesIn, output, root, run } from "./project.js";

enterQuickProject("examples");

output("npx prisma generate --no-hints");
cpSync(join(root, "tools/ci/typos.ts"), "typos.ts");
run("npx tsc");
rmSync("typos.ts");

/** An example of lanyard.config.ts may show only some keys, after its imports. This adds no line. */
function asWholeConfig(text) {
  if (/^export /m.test(text)) return text;
  const [imports] = text.match(/^(\s*import [^;]+;)*/);
  const type = 'Partial<import("lanyard").LanyardConfig>';
  return `${imports} export const config: ${type} = { ${text.slice(imports.length)} };`;
}

function addKeys(path, json) {
  const before = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
  applyExample({ path, text: JSON.stringify({ ...before, ...JSON.parse(json) }) });
}

const pageOf = new Map();
for (const page of ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)]) {
  if (!page.endsWith(".md")) continue;
  for (const example of examplesIn(readFileSync(join(root, page), "utf8"))) {
    const { language, path, text, line } = example;
    // Other examples rely on these edits, models and texts.
    if (language === "diff" || language === "prisma") applyExample(example);
    if (language === "json") addKeys(path, text);
    // Tests are left out, as in tsconfig.json.
    if (!/^tsx?$/.test(language) || /\.(test|spec)\.ts$/.test(path)) continue;

    // An example of a file that already exists goes beside it. Blank lines make its line numbers those of the page.
    const free = existsSync(path) ? path.replace(/[^/]+$/, `example-${pageOf.size}-$&`) : path;
    const code = path === "lanyard.config.ts" ? asWholeConfig(text) : text;
    applyExample({ language, path: free, text: "\n".repeat(line - 1) + code });
    pageOf.set(free, page);
  }
}
if (pageOf.size === 0) throw new Error("The manual has no example that names its file.");

output("npx prisma generate --no-hints");
const project = {
  extends: "./tsconfig.json",
  files: [...pageOf.keys()],
  include: ["node_modules/lanyard/dist/**/*.d.mts"],
};
writeFileSync("tsconfig.examples.json", JSON.stringify(project));
const tsc = spawnSync("npx", ["tsc", "--project", "tsconfig.examples.json", "--pretty", "false"], { encoding: "utf8" });

const errors = `${tsc.stdout}${tsc.stderr}`.replace(/^.+?(?=\(\d+,\d+\): )/gm, (file) => pageOf.get(file) ?? file);
console.log(tsc.status === 0 ? `${pageOf.size} examples compile.` : errors);
process.exitCode = tsc.status ?? 1;
