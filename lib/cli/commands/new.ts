import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Command } from "commander";
import { packageRoot } from "../package";
import { starterFiles } from "../starter";
import { vendorLanyard } from "../vendor";

export const newProject = new Command("new")
  .description("start a project that depends on Lanyard")
  .argument("<folder>", "a new or empty folder, such as my-app")
  .action((folder: string) => {
    createProject(folder);
    // Not inside another repository, and git may be missing.
    const git = (...args: string[]) => spawnSync("git", args, { cwd: folder }).status === 0;
    if (!git("rev-parse")) git("init", "--quiet");
    console.log(`Made ${folder}. Next:\n\n  cd ${folder}\n  npm run dev`);
  });

function createProject(folder: string): void {
  const target = resolve(folder);
  const name = basename(target);
  if (existsSync(target) && !statSync(target).isDirectory())
    throw new Error(`${folder} is a file. Choose another name.`);
  const written = () => (existsSync(target) ? readdirSync(target).filter((entry) => entry !== ".git") : []);
  if (written().length > 0) throw new Error(`${folder} is not empty. Choose another folder.`);
  if (!/^[a-z0-9][a-z0-9._-]*$/.test(name) || name === "lanyard") {
    throw new Error(`"${name}" cannot name the project. Use lower-case letters, digits and dashes, as in my-app.`);
  }
  if (target.startsWith(packageRoot)) throw new Error(`Choose a folder outside Lanyard's own, such as ../${name}.`);

  try {
    for (const [path, content] of starterFiles(name)) {
      mkdirSync(dirname(join(target, path)), { recursive: true });
      writeFileSync(join(target, path), content);
    }
    vendorLanyard(target);
  } catch (error) {
    for (const entry of written()) rmSync(join(target, entry), { recursive: true });
    throw error;
  }
}
