// What Lanyard 0.2.0 put in a project, and what the owner has made of it.
import { spawnSync } from "node:child_process";
import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import release from "./0.2.0.json" with { type: "json" };

export const { fingerprint, packages: releasedPackages } = release;

/** The start of git's id for each file of commit 3423fc4. A second id is the file as `lanyard new` wrote it. */
const ids = new Map(Object.entries(release.files).map(([path, listed]) => [path, listed.split(" ")]));

export const releasedFiles = [...ids.keys()];

export const git = (...args: string[]) => spawnSync("git", args, { encoding: "latin1", maxBuffer: Infinity });

/** Line ends and a byte order mark are no change, and neither is the project's name in the README's title. */
export function isChanged(path: string): boolean {
  const saved = readFileSync(path, "latin1").replace(/^\xEF\xBB\xBF/, "");
  const text = saved.replaceAll("\r\n", "\n").replace(/^# .*/, (title) => (path === "README.md" ? "" : title));
  const id = hash("sha1", Buffer.from(`blob ${text.length}\0${text}`, "latin1"));
  return !ids.get(path)?.some((released) => id.startsWith(released));
}

/** The owner's changes to a committed file, or all of it if no commit has it as it was released. */
export function patchOf(path: string): Buffer {
  const original = ids.get(path)?.findLast((id) => git("cat-file", "-e", `${id}^{blob}`).status === 0);
  const sides = original ? [original, `HEAD:./${path}`] : ["--no-index", "/dev/null", path];
  const { stdout, stderr } = git("diff", "--text", "--no-color", "--no-ext-diff", "--ignore-cr-at-eol", ...sides);
  if (!stdout && stderr) throw new Error(`Your changes to ${path} could not be read. git says:\n${stderr}`);
  const header = `--- ${original ? `a/${path}` : "/dev/null"}\n+++ b/${path}\n`;
  return Buffer.from(header + (/^@@.*/ms.exec(stdout)?.[0] ?? ""), "latin1");
}
