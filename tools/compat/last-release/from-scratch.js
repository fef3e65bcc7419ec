// Migrates and fills an empty database, and prints what a test needs to use it.
import { applyMigrations } from "@/cli/apply-migrations";
import { fill, report } from "./fill.js";

await applyMigrations(process.env.DATABASE_URL);
await report(await fill());
