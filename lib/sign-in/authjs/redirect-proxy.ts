// A provider knows only staging's callback. A preview names that one, and puts its own origin in `state`, encrypted
// under the AUTH_SECRET that the two share. Staging forwards the callback, and looks nothing up.
import { decode, encode } from "@auth/core/jwt";
import { settings } from "@/lib/platform/config/settings";
import { randomToken } from "@/lib/platform/crypto/random";

const salt = "encodedState";

/** A preview's is in Auth.js's format, which has a random `jti`. With more than the origin it would be too long for X. */
export async function newState(): Promise<string> {
  const { AUTH_URL: origin, AUTH_SECRET: secret, AUTH_REDIRECT_PROXY_URL: staging = origin } = settings();
  return staging === origin ? randomToken() : encode({ token: { origin }, secret, salt, maxAge: 15 * 60 });
}

/** The other deployment at which this sign-in began, if any. */
export async function foreignOrigin(state: string | undefined): Promise<string | undefined> {
  // A state of our own has no dot, and a failed decryption is not cheap.
  if (!state?.includes(".")) return undefined;
  const { AUTH_URL, AUTH_SECRET } = settings();
  const payload = await decode({ token: state, secret: AUTH_SECRET, salt }).catch(() => null);
  const origin = URL.parse(String(payload?.origin))?.origin;
  return origin === AUTH_URL ? undefined : origin;
}

/** A `*` in AUTH_PREVIEW_ORIGINS stands for part of one label, never for a dot. */
export function isPreview(origin: string): boolean {
  return settings().AUTH_PREVIEW_ORIGINS.some((pattern) => {
    const [start = "", end] = pattern.split("*");
    if (end === undefined) return origin === pattern;
    return (
      origin.startsWith(start) && origin.endsWith(end) && /^[a-z\d-]+$/.test(origin.slice(start.length, -end.length))
    );
  });
}
