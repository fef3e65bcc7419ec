import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installQueue, queueSchema } from "@/lib/jobs/queue/boss";
import { asPem } from "@/lib/platform/config/pem-text";
import { connectionTo, withoutTls } from "@/lib/platform/db/connection";
import { inTurn } from "./migration-turn";

const root = fileURLToPath(new URL("..", import.meta.url));
const prisma = createRequire(import.meta.url).resolve("prisma/build/index.js");

/** Brings a database up to date, and returns Prisma's report. `url` must not lead through a pooler. */
export async function applyMigrations(url: string, ca?: string): Promise<string> {
  const deploy = (to: string) => runPrisma(["migrate", "deploy"], to, "The database could not be migrated.");
  const report = await inTurn(connectionTo(url, ca), () => (ca ? verifiedBy(ca, url, deploy) : deploy(url)));
  await installQueue(connectionTo(url, ca), queueSchema(url));
  return report;
}

/** Prisma Migrate checks a server's certificate only when told to, and takes the authority's only from a file. */
async function verifiedBy(ca: string, url: string, use: (url: string) => Promise<string>): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), "lanyard-ca-"));
  try {
    const sslcert = join(folder, "ca.pem");
    await writeFile(sslcert, asPem(ca));
    const strict = withoutTls(url);
    const tls = { sslmode: "require", sslaccept: "strict", sslcert };
    for (const [name, value] of Object.entries(tls)) strict.searchParams.set(name, value);
    return await use(strict.href);
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Runs a command of Prisma's on one database. If it fails, the error says `failure` and then what Prisma printed. */
export function runPrisma(args: string[], url: string, failure: string): Promise<string> {
  // prisma.config.ts must find this URL and no other. Prisma's update check is a request that nobody asked for.
  const env = {
    ...process.env,
    DATABASE_URL: url,
    DATABASE_URL_FILE: "",
    DIRECT_URL: url,
    DIRECT_URL_FILE: "",
    LANYARD_ENV_FILES: "off",
    CHECKPOINT_DISABLE: "1",
  };
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [prisma, ...args], { cwd: root, env }, (error, stdout, stderr) => {
      if (error) reject(new Error(`${failure}\n${stdout}${stderr}`.trim()));
      else resolve(stdout.trim());
    });
  });
}
