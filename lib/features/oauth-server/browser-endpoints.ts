// The two routes to which a browser comes: the authorization endpoint, and the one that leads a request to its end.

import { errorResponse } from "@/lib/http/error-response";
import { lanyardPath } from "@/lib/http/lanyard-path";
import type { Answer } from "@/lib/http/route";
import { safeReturnTo, withQuery, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { loadSession } from "@/lib/sessions/read";
import { callProvider } from "./call-provider";
import { spendOnRequest } from "./limits";
import { oauthError, tooManyRequests } from "./oauth-error";
import { CONSENT_PAGE, endpoints } from "./paths";
import { answerRequest, expiredUrl, findStep, mayConsent, mustAsk, writeAnswer } from "./steps";

const MAX_QUERY_LENGTH = 8 * 1024;

export async function authorize(request: Request, visit: Visit): Promise<Answer> {
  const response = await startAuthorization(new URL(request.url).search, visit);
  const isJson = response.headers.get("content-type")?.includes("json");
  if (!isJson || !request.headers.get("accept")?.includes("text/html")) return response;

  // RFC 6749 §4.1.2.1: where the error cannot go to the client, the user is told.
  const { error, error_description } = await response.json();
  const known = { invalid_client: "app_unknown", invalid_redirect_uri: "app_wrong_redirect" } as const;
  const code = response.status === 429 ? "busy" : (known[error as keyof typeof known] ?? "app_bad_request");
  return errorResponse(request, response.status, code, `${error}: ${error_description}`);
}

async function startAuthorization(query: string, visit: Visit): Promise<Response> {
  if (query.length > MAX_QUERY_LENGTH) return oauthError(400, "invalid_request", "the query is over 8 KB");
  const found = await loadSession(visit);
  const allowed = await spendOnRequest(visit, found?.user.id);
  if (!allowed.ok) return tooManyRequests(allowed);
  const path = endpoints.authorization + query;
  const signedIn = found && mayConsent(found) ? found : undefined;
  return callProvider({ path }, { visit, signedIn, signInUrl: found ? undefined : signInUrlFor(path, query) });
}

/** A stranger's request begins again after the sign-in. It is stored only if it is too long for that, or its time counts. */
function signInUrlFor(path: string, query: string): string | undefined {
  const params = new URLSearchParams(query);
  if (params.has("max_age") || params.get("prompt")?.includes("login") || safeReturnTo(path) === "/") return undefined;
  return withReturnTo(lanyardPath("/sign-in"), path);
}

/** Sends the visitor to sign in, to confirm or to the consent page, and at last back to the client. */
export async function continueRequest({ url }: Request, visit: Visit): Promise<Answer> {
  const query = new URL(url).searchParams;
  const [request, session] = [query.get("request") ?? "", await loadSession(visit)];
  // No other site can make such a link: it does not know `request`.
  if (query.has("decline")) return answerRequest(request, { isAllowed: false }, session, visit);
  const step = await findStep(request, session, visit);
  if (step.kind === "elsewhere") return step.url;
  const { waiting, signedIn } = step;

  if (!waiting.payload.result) {
    if (await mustAsk(signedIn, waiting)) return withQuery(CONSENT_PAGE, { request });
    if (!(await writeAnswer(waiting, signedIn, visit, true))) return expiredUrl();
  }
  const path = `${endpoints.authorization}/${waiting.uid}`;
  const response = await callProvider({ path }, { visit, signedIn, resumes: waiting.uid });
  return response.headers.get("content-type")?.includes("json") ? expiredUrl() : response;
}
