import { isDatabaseDown } from "@/lib/platform/db/errors";
import { isBusy } from "./busy";
import { errorResponse } from "./error-response";
import { retryAfterOf } from "./retry-after";
import { takeTurn } from "./take-turn";
import { ThrownAnswer } from "./thrown-answer";
import { absoluteUrl } from "./urls";
import { Visit } from "./visit";

/** A response, or the URL to go on to. */
export type Answer = Response | string;

/** A route handler that sends the visit's cookies, is never cached, and turns a throw into a 500, or a 503. */
export function route<Params = unknown>(handle: (request: Request, visit: Visit, params: Params) => Promise<Answer>) {
  return async (request: Request, context: { params: Promise<Params> }): Promise<Response> => {
    const visit = new Visit(request.headers);
    const answer = await (request.method === "GET" ? Promise.resolve() : takeTurn())
      .then(async () => handle(request, visit, await context.params))
      .catch((cause) => failure(request, cause));
    const response =
      typeof answer === "string"
        ? new Response(null, {
            status: 303,
            headers: { location: absoluteUrl(answer), ...retryAfterOf(absoluteUrl(answer)) },
          })
        : answer;
    for (const cookie of visit.newCookies) response.headers.append("set-cookie", cookie);
    if (!response.headers.has("cache-control")) response.headers.set("cache-control", "no-store");
    return response;
  };
}

function failure(request: Request, cause: unknown): Response {
  if (cause instanceof ThrownAnswer) return cause.answer;
  if (isBusy(cause)) return errorResponse(request, 503, "busy", cause);
  if (isDatabaseDown(cause)) return errorResponse(request, 503, "service_unavailable", cause);
  return errorResponse(request, 500, "server_error", cause);
}
