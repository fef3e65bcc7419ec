// What the scripts that make a project have in common. Each is run as `node tools/ci/<script> [tarball]`.
import { execSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const given = process.argv[2] && resolve(process.argv[2]);

/** A folder that lasts as long as the script. KEEP=1 leaves it to be looked at. */
export const scratch = mkdtempSync(join(tmpdir(), "lanyard-project-"));
process.on("exit", () => (process.env.KEEP ? console.log(`Kept ${scratch}`) : rmSync(scratch, { recursive: true })));

for (const who of ["AUTHOR", "COMMITTER"]) {
  process.env[`GIT_${who}_NAME`] = "CI";
  process.env[`GIT_${who}_EMAIL`] = "ci@example.com";
}

export function run(command, cwd) {
  console.log(`\n$ ${command}  (${Math.round(process.uptime())} s in)`);
  execSync(command, { cwd, stdio: "inherit" });
}

export const output = (command, cwd) => execSync(command, { cwd, encoding: "utf8" }).trim();

export const commit = (message) => run(`git add --all && git commit --quiet -m "${message}"`);

/** A copy of the packed Lanyard in the scratch folder: the script's first argument, or else this checkout. */
export function tarball() {
  const copy = join(scratch, "lanyard.tgz");
  if (given) cpSync(given, copy);
  else renameSync(join(scratch, output(`npm pack --silent --pack-destination "${scratch}"`, root)), copy);
  return copy;
}

/** Runs the `lanyard` of a tarball or a git URL, as someone who has not installed it does. */
export const runPacked = (source, command, cwd) => run(`npx --yes --package "${source}" lanyard ${command}`, cwd);

export const install = (cwd) => run("npm install --include=dev --prefer-offline --no-audit --no-fund", cwd);

/** Moves into a new project that has the packed Lanyard and, to spare an install, this checkout's other packages. */
export function enterQuickProject(name) {
  const packages = join(root, "node_modules");
  const lanyard = join(scratch, "node_modules/lanyard");
  run(`cp -al "${packages}" . 2>/dev/null || (rm -rf node_modules && cp -a "${packages}" .)`, scratch);
  mkdirSync(lanyard);
  run(`tar -xzf "${tarball()}" --strip-components=1`, lanyard);
  run(`node node_modules/lanyard/lib/cli/lanyard.js new ${name}`, scratch);
  process.chdir(join(scratch, name));
  renameSync("../node_modules", "node_modules");
  run("ln -s ../lanyard/lib/cli/lanyard.js node_modules/.bin/lanyard");
}

/** A page's code blocks that name their file, in a comment on the first line or by `title="path"` in the fence. */
export function examplesIn(page) {
  const blocks = page.matchAll(/^```(\w+)(?: title="(\S+)"\n|\n\/\/ (\S+\.\w+)\n)(.*?)^```$/dgms);
  return [...blocks].map(({ 1: language, 2: title, 3: comment, 4: text, indices }) => {
    const line = page.slice(0, indices[4][0]).split("\n").length;
    return { language, path: title ?? comment, text, line };
  });
}

/** A `diff` block changes its file, and any other is the whole file. */
export function applyExample({ language, path, text }) {
  mkdirSync(dirname(path), { recursive: true });
  if (language === "diff") edit(path, text.replace(/^\+.*\n|^./gm, ""), text.replace(/^-.*\n|^./gm, ""));
  else writeFileSync(path, text);
}

export const followGuide = (guide) => examplesIn(guide).forEach(applyExample);

export function edit(path, before, after) {
  const text = readFileSync(path, "utf8");
  if (!text.includes(before)) throw new Error(`${path} lacks:\n${before}`);
  writeFileSync(
    path,
    text.replace(before, () => after),
  );
}
