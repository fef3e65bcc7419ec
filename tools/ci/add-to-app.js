// Adds the packed Lanyard to an app that exists, and uses it there: node --import tsx tools/ci/add-to-app.js [tarball]
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { loopback } from "@/lib/dev/ports";
import { program } from "@/lib/dev/programs";
import { forgetSettings } from "@/lib/testing/settings";
import { commit, output, run, scratch, tarball } from "./project.js";
import { checkBuild, checkDev } from "./serve-stock-app.js";
import { stockApp, usingLanyard, writeFiles } from "./stock-app.js";

const packed = tarball();
Object.assign(process.env, { npm_config_prefer_offline: true, npm_config_audit: false, npm_config_fund: false });
mkdirSync(join(scratch, "shop"));
process.chdir(join(scratch, "shop"));
writeFiles(stockApp);
run("git init --quiet");

run(`npm install "${packed}"`);
run("npx --no lanyard add");
rmSync(packed);
commit("Add Lanyard");
run("npx --no lanyard add --no-install");
assert.equal(output("git status --porcelain"), "", "a second run changed something");
assert.match(output("git ls-files vendor"), /^vendor\/lanyard-.*\.tgz$/);
writeFiles(usingLanyard);

forgetSettings();
await checkDev();

run("npm run build");
const prerendered = Object.keys(JSON.parse(readFileSync(".next/prerender-manifest.json", "utf8")).routes);
for (const path of ["/", "/admin"]) assert.ok(prerendered.includes(path), `${path} is no longer static`);
await checkBuild([program("next"), "start", "--hostname", loopback]);
console.log(`\nLanyard works in an existing app (${Math.round(process.uptime())} s).`);
