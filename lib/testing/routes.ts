import { placed } from "@/lib/http/places";
import { localPath } from "@/lib/http/urls";
import { appFolder } from "@/lib/next/project";
import { ownersRoutes, shippedRoutes } from "@/lib/next/routes";
import { config } from "@/lib/platform/config/config";
import { settings } from "@/lib/platform/config/settings";

type Handler = (request: Request, context: { params: Promise<Record<string, string>> }) => Promise<Response>;

// As in Next.js, at each segment a fixed name goes before a parameter, and a catch-all comes last.
const rankOf = (path: string) =>
  path.replace(/[^/]+/g, (name) => (name.includes("[...") ? "2" : name.includes("[") ? "1" : "0"));
const patternOf = (path: string) =>
  new RegExp(`^${path.replace(/\[(\.{3})?(\w+)\]/g, (_, all, name) => `(?<${name}>${all ? ".+" : "[^/]+"})`)}$`);

const shipped = shippedRoutes().map((route) => ({ ...route, path: placed(route.path, config().pathPrefix) }));

// The sort is stable, so a route of the owner's goes before the one that it replaces.
const routes = [...ownersRoutes(appFolder(".")), ...shipped]
  .sort((a, b) => rankOf(a.path).localeCompare(rankOf(b.path)))
  .map((route) => ({ ...route, pattern: patternOf(route.path) }));

/** Hands a request to its route handler, in this process. Undefined for a page, which only Next.js can render. */
export async function dispatch(sent: Request): Promise<Response | undefined> {
  const path = localPath(new URL(sent.url));
  if (!path) return new Response(null, { status: 404 });
  // As in Next.js, a route sees its URL without the base path.
  const request = new Request(settings().AUTH_URL + path, sent);
  const { pathname } = new URL(request.url);
  const route = routes.find(({ pattern }) => pattern.test(pathname));
  if (!route) return new Response(null, { status: 404 });
  if (route.isPage) return undefined;

  const handler: Handler | undefined = (await import(route.file))[request.method];
  const params = Object.entries(route.pattern.exec(pathname)?.groups ?? {}).map(([name, value]) => [
    name,
    decodeURIComponent(value),
  ]);
  return (
    handler?.(request, { params: Promise.resolve(Object.fromEntries(params)) }) ?? new Response(null, { status: 405 })
  );
}
