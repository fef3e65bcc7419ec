import { lanyardPath } from "@/lib/http/lanyard-path";
import { db } from "@/lib/platform/db/client";
import { isDatabaseDown } from "@/lib/platform/db/errors";
import { table } from "@/lib/platform/db/table";
import { logFailure } from "@/lib/platform/log/log";
import { currentRequest, inRequest } from "./current-request";
import { errorResponse } from "./error-response";
import { retryAfterOf } from "./refusal";
import { isBusy, takeTurn } from "./take-turn";
import { thrownAnswer } from "./thrown-answer";
import { absoluteUrl } from "./urls";
import { Visit } from "./visit";

/** A response, or the URL to go on to. */
export type Answer = Response | string;

/** A route handler that sends the visit's cookies, is never cached, and turns an error into a 500, or a 503. */
export function route<Params = unknown>(handle: (request: Request, visit: Visit, params: Params) => Promise<Answer>) {
  return async (request: Request, context: { params: Promise<Params> }): Promise<Response> => {
    const visit = new Visit(request.headers);
    const response = await inRequest(request, () =>
      (request.method === "GET" ? Promise.resolve() : takeTurn())
        .then(async () => handle(request, visit, await context.params))
        .catch((cause) => thrownAnswer(cause, { isForm: isForm(request) }))
        .then(toResponse)
        .catch((cause) => failure(request, cause)),
    );
    for (const cookie of visit.newCookies) response.headers.append("set-cookie", cookie);
    if (!response.headers.has("cache-control")) response.headers.set("cache-control", "no-store");
    return response;
  };
}

const isForm = ({ method, headers }: Request) =>
  method === "POST" &&
  /^(application\/x-www-form-urlencoded|multipart\/form-data)/i.test(headers.get("content-type") ?? "");

/** A response whose headers can be changed, as those from `Response.redirect()` and `fetch()` cannot. */
function toResponse(answer: Answer): Response {
  if (typeof answer === "string") {
    const location = absoluteUrl(answer);
    return new Response(null, { status: 303, headers: { location, ...retryAfterOf(location) } });
  }
  const response = new Response(answer.body, answer);
  // Only a fetched response has a URL. `fetch()` has unpacked its body, so these headers no longer describe it.
  if (answer.url) for (const name of ["content-encoding", "content-length"]) response.headers.delete(name);
  return response;
}

async function failure(request: Request, cause: unknown): Promise<Response> {
  if (isBusy(cause)) return errorResponse(request, 503, "busy", cause);
  if (isDatabaseDown(cause)) return errorResponse(request, 503, "service_unavailable", cause);
  return (await answerIfSenderDeleted(request, cause)) ?? errorResponse(request, 500, "server_error", cause);
}

/** A request that has failed because its user was deleted after its guard is answered as a stranger's. */
async function answerIfSenderDeleted(request: Request, cause: unknown): Promise<Response | undefined> {
  const id = currentRequest()?.sender?.user.id;
  if (!id) return undefined;
  // The lock waits for a deletion that is under way.
  const found = await db().$executeRaw`SELECT FROM ${table("User")} WHERE id = ${id} FOR KEY SHARE`.catch(() => null);
  if (found !== 0) return undefined;

  const { pathname } = new URL(request.url);
  const isProgram = pathname.startsWith("/api/") || request.headers.has("authorization");
  if (isProgram && !request.headers.get("accept")?.includes("text/html")) {
    return errorResponse(request, 401, "not_signed_in", cause);
  }
  logFailure("warn", "not_signed_in", cause, { path: pathname });
  return new Response(null, { status: 303, headers: { location: absoluteUrl(lanyardPath("/sign-in")) } });
}
