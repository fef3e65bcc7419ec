// Times `lanyard import` on made-up exports: npx tsx tools/bench/import.ts [users,users…] [formats…] [--dry-run]
// It makes a database of its own on the server of TEST_DATABASE_URL.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createTestDatabase } from "@/lib/testing/database";
import { testSettings } from "@/lib/testing/settings";
import { exporters, oldSecrets, writeExport } from "./import-exports";

/** The command runs with this heap at every size, and fails if its memory grows with the export. */
const HEAP_MB = 128;

const flags = process.argv.slice(2).filter((each) => each.startsWith("--"));
const [sizes = "100000", ...asked] = process.argv.slice(2).filter((each) => !flags.includes(each));
const counts = sizes.split(",").map(Number);
if (!counts.every((count) => Number.isInteger(count) && count > 0)) {
  throw new Error("The numbers of users must be whole numbers, as in 10000,100000.");
}
if (!process.env.TEST_DATABASE_URL) throw new Error("Set TEST_DATABASE_URL to a PostgreSQL server.");

const printUsage = `process.on("exit", () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const figures = [process.uptime(), (userCPUTime + systemCPUTime) / 1e6, maxRSS / 1024].map((figure) => figure.toFixed(1));
  console.log("\\n%d s in all, %d s of CPU, %d MB at most", ...figures);
});`;

for (const format of asked.length > 0 ? asked : Object.keys(exporters)) {
  for (const count of counts) await measure(format, count);
}

async function measure(format: string, count: number) {
  const rowsOf = exporters[format];
  if (!rowsOf) throw new Error(`The formats are ${Object.keys(exporters).join(", ")}.`);
  const folder = mkdtempSync(join(tmpdir(), "lanyard-bench-"));
  const database = await createTestDatabase();
  try {
    writeExport(folder, rowsOf, count);
    const google = { AUTH_GOOGLE_ID: "id", AUTH_GOOGLE_SECRET: "secret" };
    const env = { ...testSettings, ...oldSecrets, ...google, DATABASE_URL: database.url, LOG_LEVEL: "warn" };
    const usage = `data:text/javascript,${encodeURIComponent(printUsage)}`;
    // It throws if any user is left out.
    const printed = execFileSync(
      process.execPath,
      [`--max-old-space-size=${HEAP_MB}`, "--import", usage, "lib/cli/lanyard.js", "import", format, folder, ...flags],
      {
        env: { ...env, NODE_ENV: "production" },
        encoding: "utf8",
        stdio: "pipe",
      },
    );
    console.log(
      `${format}: ${/[\d,]+ +(imported|to import)/.exec(printed)?.[0]}, ${printed.trim().split("\n").at(-1)}`,
    );
  } finally {
    rmSync(folder, { recursive: true });
    await database.stop();
  }
}
