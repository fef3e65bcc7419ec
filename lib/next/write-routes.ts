// Writes app/(lanyard): a re-export of each page and route that the project gets from Lanyard.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import type { NextConfig } from "next";
import { placed } from "../http/places";
import type { Choices } from "./choices";
import { appFolder } from "./project";
import {
  GENERATED,
  hasRootLayout,
  lib,
  ownersRoutes,
  PAGE_EXTENSIONS,
  pagesRouterRoutes,
  type RouteFile,
  shippedRoutes,
} from "./routes";

/** Returns the routes at their paths in the project, with those that the owner has replaced. */
export function writeRoutes(root: string, choices: Choices, next: NextConfig = {}): RouteFile[] {
  const extensions = next.pageExtensions ?? PAGE_EXTENSIONS;
  const { features, pathPrefix, ownPages } = choices;
  checkPathPrefix(pathPrefix);
  const shipped = shippedRoutes();
  const unknown = ownPages.find((path) => !shipped.some((route) => route.path === path));
  if (unknown) throw new Error(`ownPages in lanyard.config.ts lists ${unknown}, which is not one of Lanyard's.`);

  const routes = shippedRoutes(features).map((route) => ({
    ...route,
    listedAs: route.path,
    isReplaced: ownPages.includes(route.path),
    path: placed(route.path, pathPrefix),
  }));
  const app = appFolder(root);
  refuseClashes(root, routes, [...ownersRoutes(app, extensions), ...pagesRouterRoutes(app, extensions)]);

  const folder = join(app, GENERATED);
  const files = new Map([[join(folder, ".gitignore"), "# withLanyard writes this folder.\n*\n"]]);
  const layout = hasRootLayout(app, extensions) ? "Layout" : "RootLayout";
  const extension = chooseExtension(root, extensions);
  const from = specifier(folder, join(lib, "pages/layout.tsx"));
  // Every page reads the request before it draws anything.
  const blocking = next.cacheComponents ? "export const instant = false;\n" : "";
  files.set(join(folder, `layout.${extension}`), `export { ${layout} as default } from ${from};\n${blocking}`);
  files.set(join(folder, `forbidden.${extension}`), `export { ForbiddenPage as default } from ${from};\n`);
  for (const route of routes.filter(({ isReplaced }) => !isReplaced)) {
    const file = join(folder, route.path, `${route.isPage ? "page" : "route"}.${extension}`);
    files.set(file, reExport(file, route));
  }
  replaceFolder(folder, files);
  return routes;
}

export function checkPathPrefix(pathPrefix: string): void {
  if (!/^(\/[a-z\d][\w-]*)*$/i.test(pathPrefix) || /^\/api(\/|$)/.test(pathPrefix)) {
    throw new Error('pathPrefix must be a path outside /api with no final slash, as "/account".');
  }
}

/** At one TypeScript file in app/, Next.js would turn a JavaScript app into a TypeScript one. */
function chooseExtension(root: string, extensions: string[]): string {
  const endings = existsSync(join(root, "tsconfig.json")) ? ["ts", "tsx", "js", "jsx"] : ["js", "jsx", "ts", "tsx"];
  const [chosen] = endings.flatMap((ending) => extensions.filter((each) => each.split(".").at(-1) === ending));
  if (!chosen) throw new Error('Lanyard writes its pages as code. Add "js" or "ts" to pageExtensions.');
  return chosen;
}

function specifier(folder: string, file: string): string {
  const path = relative(folder, file).replaceAll(sep, "/");
  return JSON.stringify(path.replace(/\.\w+$/, ""));
}

function reExport(file: string, route: RouteFile): string {
  const from = specifier(dirname(file), route.file);
  // Next.js reads these from the text of the route's own file.
  const segmentConfig = readFileSync(route.file, "utf8").match(/^export const maxDuration = .*$/gm) ?? [];
  const lines = [`export * from ${from};`, route.isPage && `export { default } from ${from};`, ...segmentConfig];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

type Placed = RouteFile & { listedAs: string; isReplaced: boolean };

function refuseClashes(root: string, routes: Placed[], owners: RouteFile[]): void {
  const problems = new Set<string>();
  for (const route of routes) {
    if (route.isReplaced && !owners.some(({ path }) => path === route.path)) {
      problems.add(
        `ownPages lists ${route.listedAs}, but you have nothing at ${route.path}. Add it, or take it off the list.`,
      );
    }
    for (const { path, file } of route.isReplaced ? [] : owners) {
      const own = relative(root, file);
      const prefix = route.path.startsWith("/api/") ? "" : " Or move Lanyard's pages with pathPrefix.";
      if (path === route.path) {
        problems.add(
          `${own} is at Lanyard's ${path}. Move it, or add "${route.listedAs}" to ownPages to replace Lanyard's.${prefix}`,
        );
      }
      // Next.js refuses this pair, since such a folder also stands for the path above it.
      if (path !== route.path && path.replace(/\/\[\[\.{3}\w+\]\]$/, "") === route.path) {
        problems.add(`${own} also answers at Lanyard's ${route.path}. Move it.${prefix}`);
      }
      const name = otherName(path, route.path);
      if (name) problems.add(`${own} has a [folder] where Lanyard has ${name}. Move it, or use that name.${prefix}`);
    }
  }
  if (problems.size === 0) return;
  const list = [...problems].map((problem) => `  - ${problem}`).join("\n");
  throw new Error(`Your routes clash with Lanyard's. The keys named here go in lanyard.config.ts.\n${list}`);
}

/** Next.js allows one name for the `[segment]` at each place, and one for the `[...segments]`. */
function otherName(owners: string, ours: string): string | undefined {
  const [own, our] = [owners.split("/"), ours.split("/")];
  const at = our.findIndex((name, index) => name !== own[index]);
  const kindOf = (name = "") => (name.startsWith("[") ? name.includes("...") : undefined);
  return kindOf(our[at]) !== undefined && kindOf(our[at]) === kindOf(own[at]) ? our[at] : undefined;
}

/** Leaves alone what is already right, since a build reads its configuration again while it runs. */
function replaceFolder(folder: string, files: Map<string, string>): void {
  for (const [file, text] of files) {
    if (existsSync(file) && readFileSync(file, "utf8") === text) continue;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const path = join(folder, name);
    if (files.has(path) || name.endsWith(".DS_Store") || !statSync(path).isFile()) continue;
    if (!readFileSync(path, "utf8").startsWith("export * from") && !/^(layout|forbidden)\./.test(name)) {
      throw new Error(`${path} is in a folder that Lanyard writes and git ignores. Move it out of ${GENERATED}.`);
    }
    rmSync(path);
  }
}
