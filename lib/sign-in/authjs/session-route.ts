import { MAX_BODY_BYTES, readText } from "@/lib/http/body";
import { corsRoute } from "@/lib/http/cors";
import { errorResponse } from "@/lib/http/error-response";
import { isSameOrigin } from "@/lib/http/form-route";
import { isJsonObject, parseJson } from "@/lib/http/json";
import { route } from "@/lib/http/route";
import { updateSession } from "@/lib/sessions/callbacks/update";
import { readSession } from "@/lib/sessions/read";
import { forBrowser, type Session } from "@/lib/sessions/shape";
import { TooMuchToStore } from "@/lib/sessions/stored-keys";

// Neither sets the cookie, or a slow request would undo a sign-out.
const answer = (session: Session | null) => Response.json(session && forBrowser(session));

export const GET = corsRoute(async (_request, visit) => answer(await readSession(visit)));

/** `update(data)` of next-auth/react. */
export const POST = route(async (request, visit) => {
  if (!isSameOrigin(request)) {
    return errorResponse(request, 403, "cross_origin", `The update came from ${request.headers.get("origin")}.`);
  }
  const text = await readText(request, MAX_BODY_BYTES);
  if (text === null) return errorResponse(request, 413, "too_large", `The update is over ${MAX_BODY_BYTES} bytes.`);
  const body = parseJson(text);
  if (!isJsonObject(body)) return errorResponse(request, 400, "invalid_request", "The update is not a JSON object.");

  try {
    return answer(await updateSession(visit.cookie("session"), body.data));
  } catch (cause) {
    if (cause instanceof TooMuchToStore) return errorResponse(request, 413, "too_large", cause);
    throw cause;
  }
});
