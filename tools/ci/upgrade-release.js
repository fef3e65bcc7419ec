// Upgrades a project that 0.2.0 made, with the product, the model and the organization example of that manual.
// It needs a PostgreSQL server in TEST_DATABASE_URL.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "@/lib/dev/ports";
import { query } from "@/lib/platform/db/query";
import { releasedSettings } from "../compat/last-release/settings";
import { loadStored } from "../compat/load-stored";
import {
  applyExample,
  commit,
  edit,
  examplesIn,
  followGuide,
  output,
  root,
  run,
  runPacked,
  scratch,
  tarball,
} from "./project.js";

const COMMIT = "3423fc4aca70e7a355c1cd3dbc63514b00e9094e";
const server = process.env.TEST_DATABASE_URL;
assert(server, "Set TEST_DATABASE_URL.");
const source = tarball();

const release = join(scratch, "release");
mkdirSync(release);
run(`git archive ${COMMIT} | tar -x -C "${release}"`, root);
// Its `lanyard new` needs only tsx and commander.
symlinkSync(join(root, "node_modules"), join(release, "node_modules"));
run("node release/cli/lanyard.js new quill", scratch);
process.chdir(join(scratch, "quill"));
commit("Start from Lanyard");
run("npm ci --include=dev --prefer-offline --no-audit --no-fund");

followGuide(readFileSync("docs/your-product.md", "utf8"));
edit(
  "jobs.ts",
  "import { keepAlive }",
  'import { weeklyNote } from "@/app/(product)/notes/weekly-note";\nimport { keepAlive }',
);
edit("jobs.ts", "sweep);", "sweep, weeklyNote);");

const [organizations] = readFileSync("docs/organizations.md", "utf8").split("\n## The guards\n");
const [choices, ...examples] = examplesIn(organizations);
examples.forEach(applyExample);
edit("lanyard.config.ts", "    organizations: false,\n", choices.text.replace(/^features: \{\n|\},\n$/g, ""));
const [, routes, records] = /^user: \[(.*)\],\nrecords: \{\n([\s\S]*?)^\},$/m.exec(organizations);
const imports = 'import { seedOrganization } from "@/features/organizations/access";\nimport { db } from "@/lib";\n';
edit("e2e/product-access.ts", "import type", `${imports}import type`);
edit("e2e/product-access.ts", "  user: [", `  user: [${routes}, `);
edit("e2e/product-access.ts", "  records: {\n", `  records: {\n${records}`);
run("npm run migrate:new -- add_product");
commit("Make it Quill");

const name = `upgraded_${process.pid}`;
const database = Object.assign(new URL(server), { pathname: name }).href;
await query(server, `CREATE DATABASE ${name}`);
try {
  const { mira } = await loadStored("3423fc4", database);
  const settings = { ...releasedSettings, DATABASE_URL: database };
  const withSettings = (command) =>
    run(
      `${Object.entries(settings)
        .map(([key, value]) => `${key}='${value}'`)
        .join(" ")} ${command}`,
    );
  withSettings("npm run migrate");
  await query(
    database,
    `INSERT INTO "Note" (id, "userId", text) VALUES ('1', '${mira.session.user.id}', 'From before')`,
  );

  const merge = spawnSync("npx", ["lanyard", "upgrade", source], { encoding: "utf8" });
  assert.match(merge.stderr, /npx --package .* lanyard upgrade/, "The old command does not name the new one.");

  runPacked(source, "upgrade");
  assert(!existsSync("lanyard-0.2.0.patch"), "A file of Lanyard's was taken for changed.");
  assert.equal(
    output("git ls-files --others --cached --exclude-standard lib cli dev docs | xargs ls 2>/dev/null || true"),
    "lib/utils.ts",
  );
  commit("Upgrade Lanyard");
  assert.match(output("git ls-files vendor"), /^vendor\/lanyard-.*\.tgz$/);

  // The tests make the production build, which checks the types.
  run("npm test");
  assert(
    JSON.parse(readFileSync(".next/prerender-manifest.json", "utf8")).routes["/pricing"],
    "/pricing is not static.",
  );

  withSettings("npm run migrate");
  withSettings("npx prisma migrate diff --from-config-datasource --to-schema prisma/schema --exit-code");
  withSettings("npx lanyard job weekly-note");
  await openOldDatabase(settings, mira);

  // Now it is a project that depends on the package, and has this version.
  run(`npx lanyard upgrade "${source}"`);
  assert.equal(output("git status --short"), "");
} finally {
  await query(server, `DROP DATABASE ${name} WITH (FORCE)`);
}
console.log(`The upgrade passed in ${Math.round(process.uptime())} s.`);

async function openOldDatabase(settings, { cookies, session }) {
  const port = await freePort();
  const start = ["node_modules/next/dist/bin/next", "start", "--hostname", "127.0.0.1", "--port", port];
  const app = spawn(process.execPath, start, { env: { ...process.env, ...settings }, stdio: "inherit" });
  const get = (path) => fetch(`http://127.0.0.1:${port}${path}`, { headers: { cookie: cookies }, redirect: "manual" });
  try {
    for (let tries = 0; tries < 60 && !(await get("/api/health/ready").catch(() => {}))?.ok; tries++) await sleep(500);
    const { user, claims, organizations } = await (await get("/api/auth/session")).json();
    assert.deepEqual([user.id, claims, organizations], [session.user.id, session.claims, session.organizations]);
    assert.match(await (await get("/notes")).text(), /From before/);
    assert.equal((await get("/orgs/harbor/projects")).status, 200);
  } finally {
    app.kill();
  }
}
