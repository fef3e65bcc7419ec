import { readdirSync, statSync } from "node:fs";
import { sharedClient } from "@/lib/next/project";
import { program, runNode } from "./programs";

const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Generates the owner's Prisma client if it is behind their schema. With a separate database there is none. */
export async function generateClient() {
  const client = sharedClient(".");
  if (!client) return;
  const prisma = program("prisma");
  const schema = readdirSync("prisma/schema", { recursive: true }).map((file) => `prisma/schema/${file}`);
  if ([prisma, "prisma/schema", ...schema].every((source) => changedAt(source) <= changedAt(client))) return;
  if (!(await runNode([prisma, "generate", "--no-hints"]))) {
    throw new Error("The database client could not be generated. Prisma's own message is above.");
  }
}
