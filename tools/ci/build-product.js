// Makes a new project, follows docs/your-product.md in it, removes the example, and runs the project's own tests.
import assert from "node:assert/strict";
import { lstatSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { commit, followGuide, output, root, run, runPacked, scratch, tarball } from "./project.js";

const packed = tarball();
runPacked(packed, "new quill", scratch);
rmSync(packed);
process.chdir(join(scratch, "quill"));

run("npm run predev"); // How `npm run dev` installs.
output("npm ls"); // Or it would install at every start.
assert(!lstatSync("node_modules/lanyard").isSymbolicLink());
commit("Start from Lanyard");
const files = output("git ls-files :!prisma/").split("\n");
assert(files.length <= 40, `A new project has ${files.length} files beside prisma/.`);

const guide = readFileSync("node_modules/lanyard/docs/your-product.md", "utf8");
followGuide(guide);
for (const [command] of guide.matchAll(/^npm (install|run migrate:new) .*/gm)) run(command);
run(`node "${join(root, "tools/ci/remove-example.js")}"`);
commit("Make it Quill");

// These make the production build, which checks the types, and they try every entry of the access list.
run("npm test");
assert.equal(output("git status --short"), "");

process.chdir(scratch);
run("git clone --quiet quill clone");
renameSync("quill", "gone");
run("npm ci --include=dev --prefer-offline --no-audit --no-fund", "clone");
run("npm run lint", "clone");

console.log(`\nA project of ${files.length} files became the product in ${Math.round(process.uptime())} s.`);
