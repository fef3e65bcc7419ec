// The pages and routes that Lanyard ships, and those that a project has.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** `path` is spelled as its folders are: `/users/[id]`. */
export type RouteFile = { path: string; file: string; isPage: boolean };

/** The folder of `app/` that Lanyard writes. */
export const GENERATED = "(lanyard)";

export const lib = dirname(dirname(fileURLToPath(import.meta.url)));

/** Next.js's `pageExtensions`, where an app sets none. */
export const PAGE_EXTENSIONS = ["tsx", "ts", "jsx", "js"];

function routesIn(folder: string, extensions = [...PAGE_EXTENSIONS, "mdx"]): RouteFile[] {
  const names = extensions.flatMap((extension) => [`page.${extension}`, `route.${extension}`]);
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => names.includes(basename(file)))
    .filter((file) => !file.split(sep).some((name) => name === GENERATED || /^[_@]/.test(name)))
    .map((file) => {
      const segments = dirname(file)
        .split(sep)
        .filter((name) => !/^(\.|\(.*\))$/.test(name));
      return { path: `/${segments.join("/")}`, file: join(folder, file), isPage: basename(file).startsWith("page.") };
    });
}

export const ownersRoutes = routesIn;

/** Those of the Pages Router, whose folder lies beside `app`. */
export function pagesRouterRoutes(app: string, extensions: string[]): RouteFile[] {
  const folder = join(dirname(app), "pages");
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  return files.flatMap((file) => {
    const extension = extensions.find((each) => file.endsWith(`.${each}`));
    if (!extension) return [];
    const path = `/${file.slice(0, -extension.length - 1).replaceAll(sep, "/")}`.replace(/(?<=.)\/index$/, "");
    return { path, file: join(folder, file), isPage: !path.startsWith("/api/") };
  });
}

export const hasRootLayout = (app: string, extensions = PAGE_EXTENSIONS) =>
  extensions.some((each) => existsSync(join(app, `layout.${each}`)));

/**
 * Each with the features that must be on for it. A feature's folder is its name with dashes, and its route replaces the
 * engine's at the same path. Without `on`, every feature counts as on.
 */
export function shippedRoutes(on?: string[]): (RouteFile & { needs: string[] })[] {
  const features = readdirSync(join(lib, "features")).filter((name) =>
    existsSync(join(lib, "features", name, "pages")),
  );
  const routes = [
    ...routesIn(join(lib, "pages")).map((route) => ({ ...route, needs: [] })),
    ...features.flatMap((folder) => {
      const name = folder.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
      return routesIn(join(lib, "features", folder, "pages")).map((route) => ({
        ...route,
        needs: route.path.startsWith("/orgs/") ? [name, "organizations"] : [name],
      }));
    }),
  ].filter(({ needs }) => !on || needs.every((name) => on.includes(name)));
  const onePerPath = [...new Map(routes.map((route) => [route.path, route])).values()];
  // TypeScript leaves out a folder whose name starts with a dot.
  return onePerPath.map((route) => ({ ...route, path: route.path.replace(/^\/well-known/, "/.well-known") }));
}
