// `lanyard migrate:new <name>` writes the SQL that leads from the migrations so far to prisma/schema.
// `prisma migrate dev` would need a second database on the server, and PGlite has only one.
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { PGlite } from "@electric-sql/pglite";
import { applyMigrations } from "@/lib/cli/apply-migrations";
import { isShared } from "@/lib/platform/config/database-schema";
import { serveDatabase } from "./database";
import { program } from "./programs";

export async function writeMigration(name: string) {
  if (!isShared) throw new Error("Lanyard's tables are separate from yours here. Migrate yours with your own tool.");
  if (!/^[\w-]+$/.test(name)) throw new Error("Name the migration, as in: npm run migrate:new -- add_notes");
  const sql = await missingSql();
  if (/^\s*[^-\s]/m.test(sql)) {
    const folder = `prisma/migrations/${nextNumber()}_${name}`;
    mkdirSync(folder);
    writeFileSync(`${folder}/migration.sql`, `${sql}\n`);
    console.log(`${sql}\n\nWrote ${folder}/migration.sql. Read it, then restart \`npm run dev\` to apply it.`);
  } else {
    console.log("The migrations already match prisma/schema.");
  }
}

async function missingSql() {
  const scratch = await serveDatabase(await PGlite.create());
  try {
    await applyMigrations(scratch.url);
    const diff = ["migrate", "diff", "--from-config-datasource", "--to-schema", "prisma/schema", "--script"];
    // Prisma's update check is a request that nobody asked for.
    const env = { ...process.env, DIRECT_URL: scratch.url, CHECKPOINT_DISABLE: "1" };
    return (await promisify(execFile)(process.execPath, [program("prisma"), ...diff], { env })).stdout.trim();
  } finally {
    await scratch.stop();
  }
}

/** The time, as Prisma writes it. Migrations run in this order, so it comes after the last whatever the clock says. */
function nextNumber() {
  const now = Number(new Date().toISOString().replace(/\D/g, "").slice(0, 14));
  return Math.max(now, ...readdirSync("prisma/migrations").map((folder) => (Number.parseInt(folder, 10) || 0) + 1));
}
