// What the scripts that make a project have in common.
import { execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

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

/** Gives the project in the current folder this checkout's packages, by hard links where the disk allows that. */
export function linkPackages() {
  const from = join(root, "node_modules");
  run(`cp -al "${from}" . 2>/dev/null || (rm -rf node_modules && cp -a "${from}" .)`);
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
