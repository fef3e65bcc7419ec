// `npm run prepare`: compiles the package into dist/. The app in this repository runs from lib/ and never needs it.
import { execSync } from "node:child_process";
import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, sep } from "node:path";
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

// TypeScript keeps an import only if it names a type, so these additions to other modules' types would be lost.
const augmentations = readdirSync("dist/lib/features", { recursive: true })
  .filter(
    (file) => file.endsWith(".d.ts") && readFileSync(`dist/lib/features/${file}`, "utf8").includes("declare module"),
  )
  .map((file) => `import "./features/${file.replaceAll(sep, "/").replace(/d\.ts$/, "js")}";\n`);
for (const entry of ["index", "auth"]) appendFileSync(`dist/lib/${entry}.d.ts`, augmentations.join(""));

// A "#…" import is looked up in the nearest package.json.
const { imports, sideEffects } = JSON.parse(readFileSync("package.json", "utf8"));
const manifest = JSON.stringify({ type: "module", sideEffects, imports }, null, 2);
writeFileSync("dist/package.json", manifest.replace(/\.tsx?"/g, '.js"'));
