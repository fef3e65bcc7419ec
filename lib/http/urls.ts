import { settings } from "@/lib/platform/config/settings";
import { withBasePath } from "./places";

const MAX_RETURN_TO = 2_000;

/** AUTH_URL as it was given: the origin, and Next.js's `basePath` if there is one. */
export const appUrl = () => settings().AUTH_URL + settings().basePath;

/** Links are always made from AUTH_URL, never from a request's Host header. */
export function absoluteUrl(path: string): string {
  return new URL(withBasePath(path, settings().basePath), settings().AUTH_URL).href;
}

/** The reverse of `absoluteUrl`. Undefined for a URL outside this app. */
export function localPath({ origin, pathname, search, hash }: URL): string | undefined {
  const { AUTH_URL, basePath } = settings();
  if (origin !== AUTH_URL || !`${pathname}/`.startsWith(`${basePath}/`)) return undefined;
  return (pathname.slice(basePath.length) || "/") + search + hash;
}

/** Adds to a local path's query, and leaves out what is undefined. */
export function withQuery(path: string, query: Record<string, string | undefined>): string {
  const url = new URL(absoluteUrl(path));
  for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, value);
  return localPath(url) ?? url.pathname + url.search + url.hash;
}

/** A path on this app, or a URL on one of AUTH_ALLOWED_ORIGINS. Anything else gives the home page. */
export function safeReturnTo(returnTo: string | null | undefined): string {
  // Browsers read a backslash as a slash, and drop control characters.
  if (!returnTo || !/^(\/(?!\/)|https?:\/\/)[^\\\p{Cc}]*$/u.test(returnTo)) return "/";
  const { AUTH_URL, AUTH_ALLOWED_ORIGINS, basePath } = settings();
  const url = URL.parse(withBasePath(returnTo, basePath), AUTH_URL);
  if (!url || url.username || url.password || url.href.length > MAX_RETURN_TO) return "/";
  const path = localPath(url);
  if (!path) return AUTH_ALLOWED_ORIGINS.includes(url.origin) ? url.href : "/";
  // "/.//host" resolves to the path "//host", which is another origin when it is read again.
  return path.startsWith("//") ? "/" : path;
}

/** A page's path with `?returnTo=`, which is left out for the home page. */
export function withReturnTo(path: string, returnTo: string | undefined): string {
  const safe = safeReturnTo(returnTo);
  return withQuery(path, { returnTo: safe === "/" ? undefined : safe });
}
