// Has the last release write dump.sql and secrets.json. See ../README.md.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { query } from "@/lib/platform/db/query";
import { COMMIT, runReleased } from "./run";
import { releasedSettings } from "./settings";

const server = process.env.TEST_DATABASE_URL;
if (!server) throw new Error("Set TEST_DATABASE_URL to a PostgreSQL server whose time zone is UTC.");

const name = `lanyard_released_${process.pid}`;
const url = new URL(`/${name}`, server).href;
await query(server, `CREATE DATABASE ${name} TEMPLATE template0`);
try {
  const secrets = await runReleased("from-scratch.js", { ...releasedSettings, DATABASE_URL: url });
  const dump = execFileSync("pg_dump", ["--column-inserts", "--no-owner", "--no-privileges", url], {
    encoding: "utf8",
  });
  // Without comments and psql's own commands, any client can load it.
  const statements = dump.replace(/^(--|\\).*\n/gm, "").replace(/\n{3,}/g, "\n\n");
  writeFileSync(new URL(`../${COMMIT}/dump.sql`, import.meta.url), `${statements.trim()}\n`);
  writeFileSync(new URL(`../${COMMIT}/secrets.json`, import.meta.url), secrets);
} finally {
  await query(server, `DROP DATABASE ${name} WITH (FORCE)`);
}
