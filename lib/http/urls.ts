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

/** A path on this app, or a URL on one of AUTH_ALLOWED_ORIGINS. Anything else counts as none. */
export function givenReturnTo(returnTo: string | null | undefined): string | undefined {
  // Browsers read a backslash as a slash, and drop control characters.
  if (!returnTo || !/^(\/(?!\/)|https?:\/\/)[^\\\p{Cc}]*$/u.test(returnTo)) return undefined;
  const { AUTH_URL, AUTH_ALLOWED_ORIGINS, basePath } = settings();
  const url = URL.parse(withBasePath(returnTo, basePath), AUTH_URL);
  if (!url || url.username || url.password || url.href.length > MAX_RETURN_TO) return undefined;
  const path = localPath(url);
  if (!path) return AUTH_ALLOWED_ORIGINS.includes(url.origin) ? url.href : undefined;
  // "/.//host" resolves to the path "//host", which is another origin when it is read again.
  return path.startsWith("//") ? undefined : path;
}

export const safeReturnTo = (returnTo: string | null | undefined) => givenReturnTo(returnTo) ?? "/";

/** Stands for "wherever `afterSignIn` says", which "/" cannot. As a link, it leads there by the sign-in page. */
export const NO_RETURN_TO = "/api/auth/signin";

/** `safeReturnTo` for a sign-in. */
export const signInReturnTo = (returnTo: string | null | undefined) => givenReturnTo(returnTo) ?? NO_RETURN_TO;

/** A page's path with `?returnTo=`, if there is one. */
export function withReturnTo(path: string, returnTo: string | undefined): string {
  const given = givenReturnTo(returnTo);
  return withQuery(path, { returnTo: given === NO_RETURN_TO ? undefined : given });
}
