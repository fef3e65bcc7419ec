import { execSync, spawnSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "@/dev/testing/folder";
import { upgradeProject } from "./upgrade-project";

const root = resolve(".");
const sh = (command, cwd = ".") => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" }).trim();
const commit = (cwd = ".") => sh("git add --all && git commit --quiet -m Change", cwd);
const read = (file) => readFileSync(file, "utf8");

function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** A tiny Lanyard with the real `lanyard new`, tagged v1.0.0, and as the current folder a project made from it. */
function start({ inRepository = "", beforeFirstCommit = {} } = {}) {
  for (const who of ["AUTHOR", "COMMITTER"]) {
    vi.stubEnv(`GIT_${who}_NAME`, "Test");
    vi.stubEnv(`GIT_${who}_EMAIL`, "test@example.com");
  }
  vi.stubEnv("GIT_CONFIG_GLOBAL", "/dev/null");
  const folder = tempFolder();
  const lanyard = join(folder, "lanyard");
  for (const path of ["cli/new", "cli/upgrade"]) cpSync(join(root, path), join(lanyard, path), { recursive: true });
  write(lanyard, { "cli/index.ts": "", ".gitignore": "", ".npmrc": "", "package-lock.json": '{"packages":{"":{}}}' });
  sh("git init", lanyard);

  let steps = "# Changelog\n";
  function release(version, files) {
    steps += `\n## ${version}\n\nDo this.\n`;
    const manifest = JSON.stringify({ name: "lanyard", version, type: "module", scripts: {}, devDependencies: {} });
    write(lanyard, { ...files, "package.json": manifest, "CHANGELOG.md": steps });
    commit(lanyard);
    sh(`git tag v${version}`, lanyard);
  }
  release("1.0.0", { "lanyard.config.ts": "first\n", "engine.ts": "first\n" });

  const project = join(folder, "repository", inRepository);
  const create = `import("${lanyard}/cli/new/create-project.ts").then((made) => made.createProject("${project}"))`;
  expect(spawnSync(process.execPath, ["--import", "tsx", "--eval", create]).stderr.toString()).toBe("");
  write(project, beforeFirstCommit);
  if (inRepository) write(join(folder, "repository"), { "other.txt": "mine" });
  sh("git init", join(folder, "repository"));
  commit(project);
  process.chdir(project);
  onTestFinished(() => {
    process.chdir(root);
    vi.unstubAllEnvs();
  });
  return { folder, lanyard, release };
}

test.each(["", "apps/web"])("one upgrade follows another, each with its own steps (in %j)", async (inRepository) => {
  const { folder, lanyard, release } = start({ inRepository });
  write(".", { "mine.ts": "mine\n", "lanyard.config.ts": "mine\n" });
  commit();
  release("1.2.0", { "engine.ts": "second\n", "lanyard.config.ts": "second\n" });
  release("1.9.0", {});
  expect(await upgradeProject(`git+file://${lanyard}`)).toMatchObject({
    steps: [expect.stringContaining("1.2.0"), expect.stringContaining("1.9.0")],
    kept: ["lanyard.config.ts"],
    conflicts: [],
  });
  expect(await upgradeProject(lanyard)).toBeNull();
  await expect(upgradeProject(`${lanyard}#v1.2.0`)).rejects.toThrow("already has 1.9.0");

  release("1.10.0", { "engine.ts": "third\n" });
  sh("git archive --prefix=package/ --output=../lanyard.tgz HEAD", lanyard);
  expect((await upgradeProject(join(folder, "lanyard.tgz"))).steps).toEqual([expect.stringContaining("1.10.0")]);
  expect(["engine.ts", "mine.ts", "lanyard.config.ts"].map(read)).toEqual(["third\n", "mine\n", "mine\n"]);
  expect(existsSync(join(folder, "repository/other.txt"))).toBe(Boolean(inRepository));
  expect(sh("git status --short")).toBe("");
});

test("the command names a conflict, and leaves it to be settled or undone", async () => {
  const { lanyard, release } = start();
  write(".", { "engine.ts": "mine\n" });
  commit();
  release("1.1.0", { "engine.ts": "second\n" });
  const run = spawnSync(process.execPath, [join(root, "cli/lanyard.js"), "upgrade", lanyard], { encoding: "utf8" });
  expect(run).toMatchObject({ status: 1, stdout: expect.stringMatching(/## 1\.1\.0.*in:\n {2}engine\.ts\n/s) });
  await expect(upgradeProject(lanyard)).rejects.toThrow("A merge is under way");
  sh("git merge --abort");
  expect(read("engine.ts")).toBe("mine\n");
});

test("a failure names its cause and changes nothing", async () => {
  const { folder, lanyard, release } = start();
  release("1.1.0", { "engine.ts": "second\n", "new.ts": "new\n" });
  const head = sh("git rev-parse HEAD");
  async function fails(message, ...sources) {
    await expect(upgradeProject(...sources)).rejects.toThrow(message);
    expect([sh("git rev-parse HEAD"), sh("git status --short -uno")]).toEqual([head, ""]);
  }
  await fails("There is no file", join(folder, "missing.tgz"));
  await fails("could not be unpacked", "engine.ts");
  await fails("could not be fetched", join(folder, "missing"));
  await fails("could not be fetched", `${lanyard}#v7`);
  await fails("is not Lanyard", ".");
  await fails("names another Lanyard", lanyard, lanyard);

  writeFileSync(".git/hooks/pre-commit", "#!/bin/sh\nexit 1", { mode: 0o755 });
  await fails("was undone", lanyard, `${lanyard}#v1.0.0`);

  write(".", { "new.ts": "mine\n" });
  await fails("Commit or stash these changes first:\n?? new.ts", lanyard);
  appendFileSync(".git/info/exclude", "new.ts\n");
  await fails("would replace these ignored files", lanyard);
  expect(read("new.ts")).toBe("mine\n");
});

test("work that is in the first commit is not taken for Lanyard's", async () => {
  const { lanyard, release } = start({ beforeFirstCommit: { "mine.ts": "mine\n" } });
  release("1.1.0", { "engine.ts": "second\n" });
  await expect(upgradeProject(lanyard)).rejects.toThrow("Add --from");
  expect((await upgradeProject(lanyard, `${lanyard}#v1.0.0`)).conflicts).toEqual([]);
  expect(["engine.ts", "mine.ts"].map(read)).toEqual(["second\n", "mine\n"]);
});
