import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as z from "zod";
import { FIRST_FINGERPRINT } from "./fingerprint";
import { git, gitSucceeds } from "./git";
import { commitFolder, findBase } from "./history";
import { isMerging, merge } from "./merge";
import { projectFrom } from "./source";
import { isOlder, stepsSince } from "./steps";

const manifest = z.object({
  name: z.string(),
  lanyard: z.object({ startedFrom: z.string(), fingerprint: z.string().default(FIRST_FINGERPRINT) }),
});

function describe(folder: string) {
  const parsed = manifest.safeParse(JSON.parse(readFileSync(join(folder, "package.json"), "utf8")));
  if (!parsed.success) throw new Error("`lanyard new` did not make this project. Upgrade a clone with `git pull`.");
  const { name, lanyard } = parsed.data;
  return { name: name.replace(/^@.*\//, ""), version: lanyard.startedFrom, fingerprint: lanyard.fingerprint };
}

/**
 * Merges the Lanyard at `source` into the project in the current folder, or gives null if it has that one already.
 * `from` is the Lanyard that it has, for a project whose history does not show it.
 */
export async function upgradeProject(source: string, from?: string) {
  checkFolder();
  const current = describe(".");
  const scratch = mkdtempSync(join(tmpdir(), "lanyard-upgrade-"));
  try {
    const folder = await projectFrom(source, current.name, scratch);
    const { version, fingerprint } = describe(folder);
    if (fingerprint === current.fingerprint) return null;
    if (isOlder(version, current.version)) {
      throw new Error(`That is Lanyard ${version}, and this project already has ${current.version}.`);
    }
    const steps = stepsSince(current.version, readFileSync(join(folder, "CHANGELOG.md"), "utf8"));

    const head = git(["rev-parse", "HEAD"]);
    const base = from
      ? adoptBase(await projectFrom(from, current.name, scratch), current)
      : findBase(current.fingerprint);
    if (!base) {
      throw new Error(
        `No commit holds Lanyard ${current.version} without your changes, so they cannot be told apart.\n` +
          "Add --from with the git URL and commit, or the tarball, of the Lanyard that this project has.",
      );
    }
    try {
      const commit = commitFolder(folder, `Lanyard ${version}`, base);
      return { version, commit, steps, ...merge(commit, `Upgrade to Lanyard ${version}`) };
    } catch (error) {
      git(["reset", "--soft", head]);
      throw error;
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function checkFolder() {
  if (!existsSync("lanyard.config.ts") || !existsSync("package.json"))
    throw new Error("Run this in your project's folder.");
  if (!gitSucceeds(["cat-file", "-e", "HEAD:./package.json"]))
    throw new Error("An upgrade is a git merge. Commit the project to git first.");
  if (isMerging())
    throw new Error("A merge is under way. Finish it with `git commit`, or undo it with `git merge --abort`.");
  const changes = git(["status", "--short", "--untracked-files=normal"]);
  if (changes) throw new Error(`Commit or stash these changes first:\n${changes}`);
}

/** Makes the older Lanyard an ancestor of the project, and changes no file. */
function adoptBase(folder: string, current: ReturnType<typeof describe>): string {
  if (describe(folder).fingerprint !== current.fingerprint) {
    throw new Error(`--from names another Lanyard than the ${current.version} that this project has.`);
  }
  const base = commitFolder(folder, `Lanyard ${current.version}`);
  const message = `Record that the project has Lanyard ${current.version}`;
  git(["reset", "--soft", git(["commit-tree", "HEAD^{tree}", "-p", "HEAD", "-p", base, "-m", message])]);
  return base;
}
