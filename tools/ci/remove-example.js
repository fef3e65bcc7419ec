// Removes the GitHub example as docs/features.md says. Run it in a copy of the project.
import { execSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";

function deleteLine(file, pattern) {
  const lines = readFileSync(file, "utf8").split("\n");
  const kept = lines.filter((line) => !pattern.test(line));
  if (kept.length !== lines.length - 1) throw new Error(`${file} does not have exactly one line like ${pattern}.`);
  writeFileSync(file, kept.join("\n"));
}

rmSync("app/github-example", { recursive: true });
for (const file of ["features/index.ts", "lanyard.config.ts"]) deleteLine(file, /^\s*example:/);

rmSync("prisma/schema/daily-figure.prisma");
deleteLine("prisma/schema/user.prisma", /^\s*dailyFigures /);
execSync("npm run migrate:new -- remove_example", { stdio: "inherit" });
