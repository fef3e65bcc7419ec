import type { NextConfig } from "next";
import { MALFORMED_PATH } from "../http/malformed-path";
import { NO_SCRIPT_POLICY } from "../http/no-script-policy";

const safeHeaders = {
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
  // Not `no-referrer`: with it our own forms would send `Origin: null`, and fail the origin check.
  "Referrer-Policy": "same-origin",
};

// Browsers ignore this over http. The Content-Security-Policy needs a nonce for each request, so proxy.ts sets it.
const siteHeaders = { ...safeHeaders, "Strict-Transport-Security": "max-age=31536000; includeSubDomains" };

const listed = (headers: Record<string, string>) => Object.entries(headers).map(([key, value]) => ({ key, value }));

// Next.js tries every rule on every request of the app's, and refuses a rule of more than 4,096 characters.
const PATHS_IN_A_RULE = 50;

/** The headers that Lanyard's own paths get in any app. `paths` are spelled as their folders are. */
export function headersFor(paths: string[]) {
  const patterns = paths.map((path) =>
    path
      .slice(1)
      .replace(/\[\.{3}\w+\]/, "*")
      .replaceAll(".", "\\.")
      .replace(/\[\w+\]/g, "[^/]+")
      .replace("*", ".+"),
  );
  const rules = [];
  while (patterns.length > 0) {
    rules.push({ source: `/:path(${patterns.splice(0, PATHS_IN_A_RULE).join("|")})`, headers: listed(safeHeaders) });
  }
  return rules;
}

const header = (key: string, value?: string) => ({ type: "header" as const, key, value });

const everyPath = "/(.*)";

// A plain form's POST skips proxy.ts, and so does a large or chunked body. A page that gets one runs no script.
const outsideApi = "/:path((?!api/).*)";
const skipsProxy = [
  { source: everyPath, has: [header("content-type", "application/x-www-form-urlencoded.*"), header("content-length")] },
  { source: outsideApi, has: [header("content-length")], missing: [header("content-length", "[0-5]?\\d{1,4}")] },
  { source: outsideApi, has: [header("transfer-encoding")] },
];

/** `next dev` prints its address as 127.0.0.1, where every form would fail the origin check. */
function toLocalhost() {
  const { NODE_ENV, AUTH_URL } = process.env;
  if (NODE_ENV !== "development" || !AUTH_URL?.startsWith("http://localhost:")) return [];
  const has = [{ type: "host" as const, value: "127.0.0.1" }];
  return [{ source: "/:path((?!api/|\\.well-known/).*)", has, destination: `${AUTH_URL}/:path`, permanent: false }];
}

/** Marks a configuration that has `strictSite`. Unlike a key in `env`, none of the owner's can replace it. */
export const STRICT = Symbol("strictSite");

/** Security headers for every page and route of a site whose proxy.ts calls `servePage`. */
export const strictSite: NextConfig & { [STRICT]: true } = {
  [STRICT]: true,
  poweredByHeader: false,
  redirects: async () => toLocalhost(),
  // Next.js means to answer these with a 400, but has no page for it, and fails with a 500.
  rewrites: async () => [{ source: MALFORMED_PATH, destination: "/not-found" }],
  headers: async () => [
    { source: everyPath, headers: listed(siteHeaders) },
    ...skipsProxy.map((rule) => ({ ...rule, headers: [{ key: "Content-Security-Policy", value: NO_SCRIPT_POLICY }] })),
  ],
};
