import { settings } from "@/lib/platform/config/settings";
import { errorResponse } from "./error-response";
import { isSameOrigin } from "./form-route";
import { route } from "./route";
import type { Visit } from "./visit";

function allowedOrigin(request: Request): string | undefined {
  return settings().AUTH_ALLOWED_ORIGINS.find((origin) => origin === request.headers.get("origin"));
}

function addCorsHeaders(response: Response, request: Request): Response {
  const origin = allowedOrigin(request);
  response.headers.append("vary", "Origin");
  if (origin) {
    response.headers.set("access-control-allow-origin", origin);
    response.headers.set("access-control-allow-credentials", "true");
    response.headers.set("access-control-expose-headers", "retry-after");
  }
  return response;
}

/** The 403 for a request that a page on an origin we do not trust has sent. */
export function refuseOtherOrigin(request: Request): Response | undefined {
  if (isSameOrigin(request) || allowedOrigin(request)) return undefined;
  const cause = `${request.headers.get("origin")} is neither AUTH_URL nor in AUTH_ALLOWED_ORIGINS.`;
  return errorResponse(request, 403, "origin_not_allowed", cause);
}

/** A route that scripts on AUTH_ALLOWED_ORIGINS may call with the visitor's cookies. No other origin may POST to it. */
export function corsRoute(handle: (request: Request, visit: Visit) => Promise<Response>): ReturnType<typeof route> {
  const answer = route(
    async (request, visit) => (request.method === "POST" && refuseOtherOrigin(request)) || handle(request, visit),
  );
  return async (request, context) => addCorsHeaders(await answer(request, context), request);
}

/** The OPTIONS handler beside a `corsRoute`. */
export function preflight(request: Request): Response {
  const headers = { "access-control-allow-headers": "authorization, content-type", "access-control-max-age": "600" };
  return addCorsHeaders(new Response(null, { status: 204, headers }), request);
}
