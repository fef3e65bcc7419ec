import { existsSync, readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { RouteFile } from "@/lib/next/routes";
import { type AccessList, type Entry, entriesOf } from "./kinds";

/** The entries of those of these files that exist. */
export async function readLists(files: string[]): Promise<Entry[]> {
  const modules = files.filter(existsSync).map((file) => import(pathToFileURL(file).href));
  return (await Promise.all<{ access: AccessList }>(modules)).flatMap((module) => entriesOf(module.access));
}

export function productEntries() {
  const features = existsSync("features") ? readdirSync("features") : [];
  return readLists(["e2e/product-access.ts", ...features.map((name) => `features/${name}/access.ts`)]);
}

/** What these files answer, as a list names it. */
export function routeNames(routes: RouteFile[]) {
  return routes.flatMap(({ path, file, isPage }) => {
    const source = readFileSync(file, "utf8");
    const exported = source.match(/(?<=^export (.*|(const )?\{[^}]*))\b(GET|POST|PUT|PATCH|DELETE)\b/gm) ?? [];
    return [...new Set(isPage ? ["GET"] : exported)].map((method) => `${method} ${path}`);
  });
}

type Manifest = { node: Record<string, { filename: string; exportedName: string; workers: object }> };

/** The server actions in a build, each with a page that takes it. */
export function listActions(folder: string) {
  const { node }: Manifest = JSON.parse(readFileSync(`${folder}/.next/server/server-reference-manifest.json`, "utf8"));
  return Object.entries(node).map(([id, { filename, exportedName, workers }]) => {
    const [worker = ""] = Object.keys(workers);
    const page = worker.replace(/^app|\/\([^/]*\)|\/page$/g, "") || "/";
    return { id, page, parameters: countParameters(id), name: `${filename.replace(`${folder}/`, "")}#${exportedName}` };
  });
}

/** An id's first byte has a bit for each of six parameters. Its last bit is set if Next.js cannot tell their number. */
function countParameters(id: string): number {
  const byte = Number.parseInt(id.slice(0, 2), 16);
  return byte & 1 ? 0 : (byte & 0b0111_1110).toString(2).replaceAll("0", "").length;
}
