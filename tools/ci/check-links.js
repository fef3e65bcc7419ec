// Checks that each relative link in a Markdown file leads to a file, and to a heading if it names one.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const pages = execSync("git ls-files --cached --others --exclude-standard '*.md'", { encoding: "utf8" })
  .split("\n")
  .filter(existsSync);

/** A page with its code blocks blanked, so that its lines keep their numbers. */
const proseOf = (page) => readFileSync(page, "utf8").replace(/^ *```.*?^ *```$/gms, (code) => code.replace(/.+/g, ""));

/** GitHub's anchor for each heading. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function problemWith(link, page) {
  const [path, anchor] = decodeURI(link).split("#");
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(target)) return `there is no ${target}`;
  if (anchor && target.endsWith(".md") && !anchorsOf(target).includes(anchor)) return `${target} has no such heading`;
}

const problems = [];
for (const page of pages) {
  for (const [index, line] of proseOf(page).split("\n").entries()) {
    for (const [, inBrackets, plain] of line.replace(/`[^`]*`/g, "").matchAll(/\]\((?:<([^>]+)>|([^)\s]+))\)/g)) {
      const link = inBrackets ?? plain;
      const problem = !/^[a-z]+:/.test(link) && problemWith(link, page);
      if (problem) problems.push(`${page}:${index + 1}: ${link}: ${problem}.`);
    }
  }
}

const index = proseOf("docs/README.md");
for (const page of pages.filter((page) => page.startsWith("docs/") && page !== "docs/README.md")) {
  if (!index.includes(`](${page.slice("docs/".length)})`)) problems.push(`docs/README.md does not list ${page}.`);
}

console.log(problems.join("\n") || `The links in ${pages.length} pages resolve.`);
process.exitCode = problems.length ? 1 : 0;
