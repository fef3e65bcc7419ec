// The endpoints that a client calls itself. None of them reads a cookie.

import { publicHeaders } from "@/lib/api/jwt/signing-keys";
import { readText } from "@/lib/http/body";
import type { Visit } from "@/lib/http/visit";
import { callProvider } from "./call-provider";
import { spendOnRequest } from "./limits";
import { oauthError, tooManyRequests } from "./oauth-error";
import { endpoints } from "./paths";
import { register } from "./registration";
import { inGrantedTerms } from "./token-request";

const MAX_BODY_BYTES = 16 * 1024;

export async function answerClient(request: Request, visit: Visit, path: string): Promise<Response> {
  const { method, headers } = request;
  if (method !== "POST") return callProvider({ path, method, headers }, { visit });

  const body = await readText(request, MAX_BODY_BYTES);
  if (body === null) return oauthError(400, "invalid_request", "the body is over 16 KB");
  if (path === endpoints.registration) return register(body, visit);
  const allowed = path === endpoints.device_authorization && (await spendOnRequest(visit));
  if (allowed && !allowed.ok) return tooManyRequests(allowed);
  const form = path === endpoints.token ? await inGrantedTerms(body) : body;
  return callProvider({ path, method, headers, body: form }, { visit });
}

/** RFC 8414 and OpenID Connect Discovery. */
export async function metadata(visit: Visit): Promise<Response> {
  const response = await callProvider({ path: "/.well-known/openid-configuration" }, { visit });
  return Response.json(await response.json(), { headers: publicHeaders });
}
