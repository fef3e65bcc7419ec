import * as z from "zod";

// The kinds of value that settings take. Each message completes "<NAME> …" and never repeats the value.

const splitAtCommas = (text: string) =>
  text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

export const list = z.string().transform(splitAtCommas);

export const flag = z.stringbool({ error: "must be true or false." });

const makeSecret = "Make one with: openssl rand -base64 32";

export const secret = z.string().min(32, `must have 32 characters or more. ${makeSecret}`);

export const secrets = z
  .string(`is not set. ${makeSecret}`)
  .transform(splitAtCommas)
  .refine(
    (items) => items.length > 0 && items.every((item) => item.length >= 32),
    `must be secrets of 32 characters or more, joined by commas. ${makeSecret}`,
  )
  .transform((items) => items as [newest: string, ...older: string[]]);

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

function isSecureUrl(text: string): boolean {
  const url = URL.parse(text);
  if (!url || url.username || url.password) return false;
  return url.protocol === "https:" || (url.protocol === "http:" && isLoopback(url));
}

export const secureUrl = z
  .string("is not set. Give a URL such as https://app.example.com")
  .refine(isSecureUrl, { error: "must be an https:// URL. http:// is allowed on localhost only.", abort: true });

const asOrigin = z
  .string()
  .transform((text) => new URL(text))
  .refine((url) => url.href === `${url.origin}/`, "must be an origin with no path, such as https://app.example.com")
  .transform((url) => url.origin);

export const origin = secureUrl.pipe(asOrigin);

export const origins = list.pipe(z.array(origin));

/** On a private network, http:// will do. */
export const privateOrigins = list.pipe(
  z.array(z.url({ protocol: /^https?$/, error: "must list origins, such as http://keycloak:8080" }).pipe(asOrigin)),
);

/** An origin, and the path that is Next.js's `basePath`. Auth.js's own docs put /api/auth after them. */
export const appAddress = secureUrl
  .transform((text) => new URL(text))
  .refine(
    ({ href, origin }) => /^(\/[\w.~-]+)*\/?$/.test(href.slice(origin.length)),
    "must be an origin, such as https://app.example.com, with no path but Next.js's basePath.",
  )
  .transform(({ origin, pathname }) => ({ origin, basePath: pathname.replace(/(\/api\/auth)?\/?$/, "") }));

export const originPatterns = list.pipe(
  z.array(
    origin.refine(
      (text) => !text.includes("*") || /^https:\/\/(?!\*\.vercel\.app)[\w-]*\*[\w-]*(\.[\w-]+){2,}(:\d+)?$/.test(text),
      "may have one *, in the first label of a domain that is yours, such as https://*.preview.example.com",
    ),
  ),
);

export function urlOf(protocols: string[], example: string) {
  return z
    .string(`is not set. Give a URL such as ${example}`)
    .refine(
      (text) => protocols.some((protocol) => URL.parse(text)?.protocol === `${protocol}:`),
      `must be a URL such as ${example}, with special characters in the password percent-encoded.`,
    );
}

export const proxyUrl = urlOf(["http", "https"], "http://user:password@proxy.example.com:3128").refine(
  isDecodable,
  "has a % that does not start a percent-encoded character. Write it as %25.",
);

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** Where a setting must fit on one line, `\n` stands for a line break. */
export const asPem = (text: string) => text.replaceAll("\\n", "\n");
