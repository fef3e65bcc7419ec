// Times `lanyard import` on made-up exports: npx tsx tools/bench/import.ts [users] [formats…]
// It makes a database of its own on the server of TEST_DATABASE_URL.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createTestDatabase } from "@/lib/testing/database";
import { testSettings } from "@/lib/testing/settings";
import { exporters, oldSecrets, writeExport } from "./import-exports";

const count = Number(process.argv[2] ?? 100_000);
if (!Number.isInteger(count) || count < 1) throw new Error("The number of users must be a whole number.");
if (!process.env.TEST_DATABASE_URL) throw new Error("Set TEST_DATABASE_URL to a PostgreSQL server.");

const printUsage = `process.on("exit", () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const figures = [process.uptime(), (userCPUTime + systemCPUTime) / 1e6, maxRSS / 1024].map((figure) => figure.toFixed(1));
  console.log("\\n%d s in all, %d s of CPU, %d MB at most", ...figures);
});`;

const formats = process.argv.length > 3 ? process.argv.slice(3) : Object.keys(exporters);
for (const format of formats) {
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
      ["--import", usage, "lib/cli/lanyard.js", "import", format, folder],
      {
        env: { ...env, NODE_ENV: "production" },
        encoding: "utf8",
        stdio: "pipe",
      },
    );
    console.log(`${format}: ${/[\d,]+ +imported/.exec(printed)}, ${printed.trim().split("\n").at(-1)}`);
  } finally {
    rmSync(folder, { recursive: true });
    await database.stop();
  }
}
