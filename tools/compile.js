// `npm run prepare`: compiles the package into dist/. The app in this repository runs from lib/ and never needs it.
import { execSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import tailwind from "@tailwindcss/postcss";
import postcss from "postcss";

const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] }); // `npm pack --json` owns the standard output.

rmSync("dist", { recursive: true, force: true });
run("prisma generate --no-hints");
run("tsc --project tsconfig.package.json");
// Node needs relative paths with their extensions.
run("tsc-alias --project tsconfig.package.json --resolve-full-paths");

const isCompiled = /(?<!\.d)\.(m?ts|tsx|js)$|\.md$/;
cpSync("lib", "dist/lib", { recursive: true, filter: (path) => !isCompiled.test(path) });
// For `lanyard eject`. Under its own name, Next.js would take the source for the page.
for (const file of readdirSync("lib", { recursive: true }).filter((file) => basename(file) === "page.tsx")) {
  cpSync(`lib/${file}`, `dist/lib/${file.replace(/tsx$/, "txt")}`);
}

// Tailwind registers its variables for the whole page, where the app may have another version's.
const from = "lib/ui/styles.css";
const { css } = await postcss([tailwind({ optimize: true })]).process(readFileSync(from, "utf8"), { from });
writeFileSync(`dist/${from}`, css.replaceAll("--tw-", "--ly-"));

for (const folder of ["prisma/schema", "prisma/migrations"]) cpSync(folder, `dist/${folder}`, { recursive: true });

// A "#…" import is looked up in the nearest package.json.
const { imports, sideEffects } = JSON.parse(readFileSync("package.json", "utf8"));
const manifest = JSON.stringify({ type: "module", sideEffects, imports }, null, 2);
writeFileSync("dist/package.json", manifest.replace(/\.tsx?"/g, '.js"'));
