import { isSameSecret } from "@/lib/platform/crypto/random";
import { logFailure } from "@/lib/platform/log/log";
import { clientIp } from "./client-ip";

/** The answer to a request that lacks the bearer key, or undefined if it has it. With no key set, the route is off. */
export function refuseWithoutKey(request: Request, key: string | undefined): Response | undefined {
  if (!key) return routeIsOff();
  const given = bearerOf(request);
  return given && isSameSecret(given, key) ? undefined : unauthorized(request);
}

export function bearerOf(request: Request): string | undefined {
  return /^Bearer +(.+)$/i.exec(request.headers.get("authorization") ?? "")?.[1];
}

export const routeIsOff = () => Response.json({ error: "not_found" }, { status: 404 });

export function unauthorized(request: Request): Response {
  const source = { path: new URL(request.url).pathname, ip: clientIp(request.headers) };
  const cause = bearerOf(request) ? "The bearer key is wrong." : "There is no bearer key.";
  logFailure("warn", "unauthorized", cause, source);
  return Response.json({ error: "unauthorized" }, { status: 401, headers: { "www-authenticate": "Bearer" } });
}
