// Lanyard's Prisma models and migrations, and a shared project's copy of them.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { sharedClient } from "./project";

export const SHIPPED_PRISMA = join(dirname(fileURLToPath(import.meta.url)), "../../prisma");

/** In the order in which they run. */
export function migrationsIn(prisma: string): string[] {
  const folder = join(prisma, "migrations");
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => existsSync(join(folder, name, "migration.sql"))).sort();
}

export function missingMigrations(root: string): string[] {
  const own = migrationsIn(join(root, "prisma"));
  return migrationsIn(SHIPPED_PRISMA).filter((name) => !own.includes(name));
}

/** `lanyard sync` copies the models before their migrations, so a project that has the one has the other. */
export function refuseOldModels(root: string): void {
  const client = sharedClient(root);
  if (client && missingMigrations(join(client, "../../..")).length > 0) {
    throw new Error("The models in prisma/ are behind Lanyard's. Run `npx lanyard sync`, and commit what it writes.");
  }
}
