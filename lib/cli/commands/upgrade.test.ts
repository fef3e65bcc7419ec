import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "@/tools/testing/folder";

function write(root, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

// npm is offline with an empty cache, so each run fails when it installs. CI goes on from there.
const lanyard = (changes) =>
  write(tempFolder(), {
    "package.json": JSON.stringify({
      name: "lanyard",
      version: "0.4.0",
      peerDependencies: { next: "^16.9.0", zod: "^4.1.0", vitest: "*" },
      peerDependenciesMeta: { vitest: {} },
      devDependencies: { next: "16.9.1", zod: "^4.6.7" },
      ...changes,
    }),
    "CHANGELOG.md": "## 0.4.0\n\nStep four\n\n## 0.3.0\n\nStep three\n",
  });

function project(files) {
  const root = write(tempFolder(), { "lanyard.config.ts": "", ...files });
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Owner", "-c", "user.email=owner@example.com", ...args], {
      cwd: root,
      encoding: "utf8",
    });
  const commit = (more = {}) => {
    write(root, more);
    git("add", "--all");
    git("commit", "--quiet", "-m", "Work");
  };
  git("init", "--quiet");
  commit();
  const env = { ...process.env, npm_config_offline: "true", npm_config_cache: tempFolder() };
  return {
    root,
    git,
    commit,
    has: (path) => existsSync(join(root, path)),
    read: (path, encoding = "utf8") => readFileSync(join(root, path), encoding),
    upgrade: (source = lanyard()) =>
      spawnSync(process.execPath, [resolve("lib/cli/lanyard.js"), "upgrade", source], {
        cwd: root,
        env,
        encoding: "utf8",
      }),
  };
}

// Two files as 0.2.0 had them.
const policy = `/** The Content-Security-Policy of HTML that does not pass through proxy.ts, and so has no nonce. */
export const NO_SCRIPT_POLICY =
  "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'";
`;
const texts = `import lanyard from "./lanyard.json" with { type: "json" };
import product from "./product.json" with { type: "json" };

// lanyard.json is machine-translated. product.json is the owner's, and overrides it.
export default [lanyard, product];
`;

const manifest = {
  name: "quill",
  bin: { lanyard: "cli/lanyard.js" },
  scripts: { worker: "node --import tsx cli/worker.ts", seed: "tsx seed.ts" },
  dependencies: {
    stripe: "^1.0.0",
    jose: "^6.0.0",
    pino: "^10.0.0",
    nodemailer: "^10.0.0",
    "oidc-provider": "~9.16.1",
  },
  overrides: { nodemailer: "$nodemailer", own: "1.0.0" },
};

const firstMigration = `prisma/migrations/${readdirSync("prisma/migrations").sort()[0]}/migration.sql`;

const copy = (files) =>
  project({
    "package.json": `\ufeff${JSON.stringify(manifest, null, 2)}`,
    "tsconfig.json": "{}",
    ".gitignore": "*.tgz\n.env\n",
    "prisma/schema/user.prisma": "model User {\n  id String @id\n  notes Note[]\n}\n",
    [firstMigration]: readFileSync(firstMigration),
    "lib/http/no-script-policy.ts": policy,
    "messages/de/index.ts": `\ufeff${texts.replaceAll("\n", "\r\n")}`,
    ...files,
  });

test("a copy keeps all that is the owner's, however it was saved, and can be upgraded again after a failure", () => {
  const mine = (from) => `\xEF\xBB\xBFimport { db } from "${from}";\r\nimport "jose"; // caf\xE9\r\n`;
  const { commit, upgrade, read, has, git } = copy({
    "lib/http/mine.ts": Buffer.from(mine("../db/client"), "latin1"),
    "lib/db/client.ts": "// Changed before the first commit.\n",
    "next.config.ts": 'import { NO_SCRIPT_POLICY } from "./lib/http/no-script-policy";\nexport default { own: 1 };\n',
    ".env": "SECRET=1",
  });
  commit({ "lib/http/no-script-policy.ts": `${policy}// Mine.\n` });

  const first = upgrade();
  expect(first.stderr).toContain("`npm install --include=dev` failed");
  expect(first.stdout).toMatch(
    /Step three.*Step four.*patch:\n {2}lib\/db\/client.ts\n {2}lib\/http\/no-script-policy.ts\n\n/s,
  );
  expect(first.stdout).toContain("You had deleted these pages");
  expect(read("lib/http/mine.ts", "latin1")).toBe(mine("lanyard"));
  expect(["messages", "lib/db", "lib/http/no-script-policy.ts"].filter(has)).toEqual([]);
  expect(read("next.config.ts")).toMatch(/const NO_SCRIPT_POLICY = .*own: 1.*withLanyard\(ownConfig\)/s);
  expect(read("prisma/schema/user.prisma")).toContain("notes Note[]");
  expect(read(".env")).toBe("SECRET=1");

  const { dependencies, scripts, overrides, bin } = JSON.parse(read("package.json"));
  expect(Object.keys(manifest.dependencies).filter((name) => dependencies[name])).toEqual([
    "stripe",
    "jose",
    "oidc-provider",
  ]);
  expect(scripts).toMatchObject({ worker: "lanyard worker", seed: "lanyard run seed.ts" });
  expect([overrides, bin]).toEqual([{ own: "1.0.0" }, undefined]);

  commit();
  expect(git("ls-files", "vendor")).toMatch(/^vendor\/lanyard-0\.4\.0-\w+\.tgz\n$/);
  expect(upgrade().stdout).toContain("Running npm install");
  expect(git("status", "--short")).toBe("");

  // The patch leads from the released files to the owner's.
  commit({ "lib/http/no-script-policy.ts": policy });
  git("apply", "lanyard-0.2.0.patch");
  expect(read("lib/http/no-script-policy.ts")).toBe(`${policy}// Mine.\n`);
  expect(read("lib/db/client.ts")).toBe("// Changed before the first commit.\n");
});

test.each([
  ["an uncommitted file", {}, { "notes.txt": "" }, "Commit these changes first"],
  [
    "a model whose name Lanyard now has",
    { "prisma/schema/mine.prisma": "model RemovedMember {\n}\n" },
    {},
    "RemovedMember",
  ],
  [
    "an older Lanyard",
    { "package.json": JSON.stringify({ ...manifest, lanyard: { startedFrom: "0.1.0" } }) },
    {},
    "commit 3423fc4 first",
  ],
])("a copy with %s is left as it is", (_, committed, uncommitted, message) => {
  const { root, upgrade, git } = copy(committed);
  write(root, uncommitted);
  const before = git("status", "--short");
  expect(upgrade().stderr).toContain(message);
  expect(git("status", "--short")).toBe(before);
});

const onPackage = () =>
  project({
    "package.json": JSON.stringify({
      dependencies: { lanyard: "file:vendor/lanyard-0.3.0-0a.tgz", next: "16.5.3", zod: "^4.9.0" },
    }),
    "vendor/lanyard-0.3.0-0a.tgz": "",
  });

test("a project on the package gets the version of a git URL, the peers that it needs, and only the newer steps", () => {
  const { root, upgrade, read } = onPackage();
  const repository = project({});
  const source = lanyard();
  repository.commit(Object.fromEntries(readdirSync(source).map((name) => [name, readFileSync(join(source, name))])));

  const { stdout } = upgrade(`file://${repository.root}`);
  expect(stdout.match(/Step \w+/g)).toEqual(["Step four"]);
  const [tarball, ...others] = readdirSync(join(root, "vendor"));
  expect([tarball, others]).toEqual([expect.stringContaining("0.4.0"), []]);
  expect(JSON.parse(read("package.json")).dependencies).toEqual({
    lanyard: `file:vendor/${tarball}`,
    next: "16.9.1",
    zod: "^4.9.0",
  });
});

test.each([
  ["on no registry", () => "lanyard@latest"],
  ["not Lanyard", () => lanyard({ name: "other" })],
  ["this project has 0.3.0", () => lanyard({ version: "0.2.9" })],
])("a wrong source changes nothing: %s", (message, source) => {
  const { upgrade, git } = onPackage();
  expect(upgrade(source()).stderr).toContain(message);
  expect(git("status", "--short")).toBe("");
});
