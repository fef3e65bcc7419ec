// Runs first in `npm run dev` and `npm test`, so it can use nothing but Node itself.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const [major, minor] = process.versions.node.split(".").map(Number);
if (!(major === 24 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
  fail(`This is Node ${process.versions.node}. Install Node 20.19+, 22.12+ or 24.`);
}

if (!packagesAreInstalled()) {
  console.log("Installing packages…");
  const { status } = spawnSync("npm ci --include=dev --no-audit --no-fund", { shell: true, stdio: "inherit" });
  if (status !== 0) fail("`npm ci` failed. Its own message is above.");
}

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

function fail(message) {
  console.error(message);
  process.exit(1);
}
