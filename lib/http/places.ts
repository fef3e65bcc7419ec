// Lanyard spells a path as Next.js does in `<Link>`, `redirect()` and a route's `request.url`: without the `basePath`.
// That is added last, by `absoluteUrl`, `<Anchor>` and `<Form>`. This file runs in the browser and in withLanyard too.

/** Where a project serves one of Lanyard's paths. */
export const placed = (path: string, pathPrefix = "") =>
  /^\/(api|\.well-known)\//.test(path) ? path : pathPrefix + path;

/** A path of this app as a browser must be given it. Any other URL stays as it is. */
export function withBasePath(path: string, basePath = process.env.LANYARD_BASE_PATH): string {
  if (!basePath || !/^\/(?!\/)/.test(path)) return path;
  // The home page is at the base path itself, with no final slash.
  return basePath + path.replace(/^\/(?=$|[?#])/, "");
}
