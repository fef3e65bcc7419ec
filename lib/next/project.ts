// Where a project keeps what Lanyard reads. Next.js compiles this folder with its configuration, which rules out "@/".
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

/** Beside package.json. Lanyard imports each as "#owner/<path>", for which its own package.json has a default. */
const OWNER_FILES = [
  "lanyard.config.ts",
  "jobs.ts",
  "mcp-tools.ts",
  "frame.tsx",
  "mail-layout.tsx",
  "features/index.ts",
  "messages/languages.ts",
  "messages/en/product.json",
  "messages/de/product.json",
  "messages/es/product.json",
  "package.json",
];

/** The files that stand for Lanyard's imports in the project at `root`. Every bundler, Node and Vitest gets these. */
export function ownerAliases(root: string): Record<string, string> {
  const present = OWNER_FILES.filter((file) => existsSync(join(root, file)));
  const aliases = present.map((file) => [`#owner/${file.replace(/\.tsx?$/, "")}`, resolve(root, file)]);
  const client = sharedClient(root);
  return { ...Object.fromEntries(aliases), ...(client && { "#prisma-client": client }) };
}

/** The owner's Prisma client, in a project that shares its database with Lanyard. */
export function sharedClient(root: string): string | undefined {
  const manifest = join(root, "package.json");
  const path =
    existsSync(manifest) && JSON.parse(new TextDecoder().decode(readFileSync(manifest))).lanyard?.prismaClient;
  return path ? resolve(root, path) : undefined;
}

/** As in Next.js, `app` goes before `src/app`. */
export function appFolder(root: string): string {
  const folder = ["app", "src/app"].map((path) => resolve(root, path)).find(existsSync);
  if (!folder) throw new Error("Lanyard needs Next.js's App Router, but this project has no app or src/app folder.");
  return folder;
}

/** The one that Next.js reads, or else a name for a new one. */
export function nextConfigFile(root: string): string {
  const files = ["js", "mjs", "ts", "mts"].map((ending) => join(root, `next.config.${ending}`));
  return files.find(existsSync) ?? join(root, "next.config.mjs");
}
