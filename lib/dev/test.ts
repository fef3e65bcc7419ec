// `lanyard test`: Vitest, then Playwright, with one total.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as z from "zod";
import { readEnvFiles } from "./env-files";
import { program, runNode } from "./programs";

type Counts = { passed: number; failed: number };

const vitestReport = z
  .object({ numPassedTests: z.number(), numFailedTests: z.number() })
  .transform((report) => ({ passed: report.numPassedTests, failed: report.numFailedTests }));

const playwrightReport = z
  .object({ stats: z.object({ expected: z.number(), unexpected: z.number() }) })
  .transform(({ stats }) => ({ passed: stats.expected, failed: stats.unexpected }));

export async function runTests(filters: string[]) {
  // Of the developer's `.env`, the tests see these two alone.
  const { TEST_DATABASE_URL, TEST_BROWSER } = readEnvFiles("development");
  const env = { TEST_DATABASE_URL, TEST_BROWSER, ...process.env };

  // Ctrl-C reaches the runner too. Wait while it drops its databases.
  let interrupted = false;
  process.on("SIGINT", () => {
    interrupted = true;
  });

  const reports = mkdtempSync(join(tmpdir(), "lanyard-test-"));
  const report = join(reports, "report.json");
  const total: Counts = { passed: 0, failed: 0 };

  async function count(args: string[], schema: z.ZodType<Counts>) {
    rmSync(report, { force: true });
    const succeeded = await runNode([...args, ...filters], { ...env, PLAYWRIGHT_JSON_OUTPUT_FILE: report });
    const counts = existsSync(report) ? schema.parse(JSON.parse(readFileSync(report, "utf8"))) : undefined;
    total.passed += counts?.passed ?? 0;
    // A failed build, or a file that does not load, fails the run but no single test.
    total.failed += counts?.failed || (succeeded ? 0 : 1);
  }

  const vitestOptions = ["--passWithNoTests", "--reporter=default", "--reporter=json", `--outputFile=${report}`];
  await count([program("vitest"), "run", ...vitestOptions], vitestReport);
  const playwright = [program("@playwright/test"), "test"];
  if (!interrupted && hasSpecs(playwright, filters))
    await count([...playwright, "--reporter=list,json"], playwrightReport);
  rmSync(reports, { recursive: true });

  if (total.passed + total.failed === 0) console.error("No test ran.");
  console.log(`\n${total.passed} passed, ${total.failed} failed`);
  process.exitCode = total.passed > 0 && total.failed === 0 && !interrupted ? 0 : 1;
}

/** Asked first, since Playwright looks for a browser before it looks for tests. */
function hasSpecs(playwright: string[], filters: string[]) {
  if (filters.length === 0) return true;
  const listed = spawnSync(process.execPath, [...playwright, "--list", "--pass-with-no-tests", ...filters]);
  return listed.status !== 0 || !listed.stdout.includes("Total: 0 tests");
}
