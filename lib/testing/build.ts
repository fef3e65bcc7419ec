import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const notBuiltFolder = /^(\.[^w].*|node_modules|\(lanyard\)|generated|dist|test-results)$/;
const notBuiltFile = /\.((test|spec)\.ts|md|tsbuildinfo)$|^next-env\.d\.ts$/;

/** Runs `npm run build` in an app's folder, unless the last build was made from these very sources. */
export function buildIfStale(folder = ".") {
  // `next build` empties `.next`, so no other build can be mistaken for the one that this file describes.
  const stamp = join(folder, ".next/built-from");
  const hash = createHash("sha256");
  for (const file of sourcesIn(".")) hash.update(`${file}\0`).update(readFileSync(file));
  const sources = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === sources) return;

  const { status } = spawnSync("npm run build", { cwd: folder, shell: true, stdio: "inherit" });
  if (status !== 0) throw new Error("The build failed. Its own message is above.");
  writeFileSync(stamp, sources);
}

/** The files that a build may read. */
function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isFile()) return notBuiltFile.test(entry.name) ? [] : [path];
    return entry.isDirectory() && !notBuiltFolder.test(entry.name) ? sourcesIn(path) : [];
  });
}
