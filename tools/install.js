// Runs first in `npm run dev` and `npm test`, so it can use nothing but Node itself.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";

const [major, minor] = process.versions.node.split(".").map(Number);
if (!(major === 24 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
  fail(`This is Node ${process.versions.node}. Install Node 20.19+, 22.12+ or 24.`);
}

const install = !packagesAreInstalled();
if (install) run("Installing packages", "npm ci --include=dev --no-audit --no-fund");
if (install || !clientIsFresh()) run("Generating the database client", "npx prisma generate --no-hints");

function packagesAreInstalled() {
  // npm writes this file last, so an install that was cut short has none.
  const record = "node_modules/.package-lock.json";
  if (!existsSync(record)) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn("package-lock.json")).every(
    ([path, { version, optional, devOptional }]) =>
      path === "" || (path in installed ? installed[path].version === version : optional || devOptional),
  );
}

function packagesIn(file) {
  return JSON.parse(readFileSync(file, "utf8")).packages;
}

function clientIsFresh() {
  const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const schema = readdirSync("prisma/schema").map((file) => `prisma/schema/${file}`);
  const sources = ["package-lock.json", "prisma/schema", ...schema];
  return sources.every((source) => changedAt(source) <= changedAt("prisma/generated/client.ts"));
}

function run(title, command) {
  console.log(`${title}…`);
  const { status } = spawnSync(command, { shell: true, stdio: "inherit" });
  if (status !== 0) fail(`\`${command}\` failed. Its own message is above.`);
}

function fail(message) {
  console.error(message);
  process.exit(1);
}
