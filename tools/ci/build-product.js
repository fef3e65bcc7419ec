// Makes a new project, follows docs/your-product.md, removes the example, and runs the project's own tests.
// Its arguments go to `npm test`.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ownersFiles } from "../../lib/cli/new/readme.ts";
import { commit, followGuide, output, root, run, scratch } from "./project.js";

run(`node "${join(root, "lib/cli/lanyard.js")}" new quill`, scratch);
process.chdir(join(scratch, "quill"));
commit("Start from Lanyard");
run("npm ci --include=dev --prefer-offline --no-audit --no-fund");

const [product, notes] = readFileSync("docs/your-product.md", "utf8").split("\n## A model\n");

followGuide(product);
commit("Make it Quill");
const isOwners = (path) =>
  Object.keys(ownersFiles).some((own) => path.startsWith(own)) || path === "e2e/billing.spec.ts";
const changed = output("git diff --name-only HEAD^").split("\n");
assert.deepEqual(changed.filter(isOwners), changed);

followGuide(notes);
run("npm run migrate:new -- add_notes");
commit("Add notes");

run(`node "${join(root, "tools/ci/remove-example.js")}"`);
commit("Remove the example");

// The tests make the production build, which checks the types.
run(`npm test -- ${process.argv.slice(2).join(" ")}`);
assert(JSON.parse(readFileSync(".next/prerender-manifest.json", "utf8")).routes["/pricing"], "/pricing is not static.");
assert.equal(output("git status --short"), "");
console.log(`The product passed in ${Math.round(process.uptime())} s.`);
