import { Auth, type AuthConfig, raw, skipCSRFCheck } from "@auth/core";
import { absoluteUrl } from "@/lib/http/urls";
import { settings } from "@/lib/platform/config/settings";

type Answer = { redirect?: string; body?: unknown; cookies?: { name: string; value: string }[] };

/**
 * Runs one of Auth.js's actions on a request of our own making, so that no header or parameter of a visitor's reaches
 * it. Our routes have checked the origin. It throws what went wrong inside.
 */
export async function runAuthJs(action: string, init: RequestInit, config: AuthConfig): Promise<Answer> {
  let failure: unknown;
  const answer = await Auth(new Request(absoluteUrl(`/api/auth/${action}`), init), {
    basePath: `${settings().basePath}/api/auth`,
    secret: settings().AUTH_SECRET,
    trustHost: true,
    redirectProxyUrl: "", // Left out, it would be read from the environment. See redirect-proxy.ts.
    raw,
    skipCSRFCheck,
    // Its own log would hold the provider's answers.
    logger: { error: (error) => (failure = error), warn() {}, debug() {} },
    ...config,
  }).catch((error) => (failure = error));
  // Even with `raw`, some failures come back as a Response.
  if (failure || answer instanceof Response) throw unwrap(failure) ?? new Error("Auth.js refused the request.");
  return answer;
}

/** Auth.js keeps the real error in `cause.err`. */
function unwrap(error: unknown): unknown {
  const inner = (error as { cause?: { err?: unknown } } | undefined)?.cause?.err;
  return inner ? unwrap(inner) : error;
}
