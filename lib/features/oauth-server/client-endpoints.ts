// The endpoints that a client calls itself. None of them reads a cookie.

import { publicHeaders } from "@/lib/api/jwt/signing-keys";
import { readText } from "@/lib/http/body";
import { parseJson } from "@/lib/http/json";
import type { Visit } from "@/lib/http/visit";
import { callProvider } from "./call-provider";
import { agentMetadata, describeMistake } from "./client-metadata";
import { spendOnRegistration, spendOnRequest } from "./limits";
import { oauthError, tooManyRequests } from "./oauth-error";
import { serverOptions } from "./options";
import { endpoints } from "./paths";

const MAX_BODY_BYTES = 16 * 1024;

export async function answerClient(request: Request, visit: Visit, path: string): Promise<Response> {
  const { method, headers } = request;
  if (method !== "POST") return callProvider({ path, method, headers }, { visit });

  const body = await readText(request, MAX_BODY_BYTES);
  if (body === null) return oauthError(400, "invalid_request", "the body is over 16 KB");
  if (path === endpoints.registration) return register(body, visit);
  const allowed = path === endpoints.device_authorization && (await spendOnRequest(visit));
  if (allowed && !allowed.ok) return tooManyRequests(allowed);
  return callProvider({ path, method, headers, body }, { visit });
}

/** RFC 7591. */
async function register(text: string, visit: Visit): Promise<Response> {
  if (!serverOptions().registration) return new Response(null, { status: 404 });
  const parsed = agentMetadata.safeParse(parseJson(text));
  if (!parsed.success) {
    const isAboutRedirect = parsed.error.issues[0]?.path[0] === "redirect_uris";
    const error = isAboutRedirect ? "invalid_redirect_uri" : "invalid_client_metadata";
    return oauthError(400, error, describeMistake(parsed.error));
  }
  const allowed = await spendOnRegistration(visit);
  if (!allowed.ok) return tooManyRequests(allowed);
  const headers = new Headers({ "content-type": "application/json" });
  const body = JSON.stringify(parsed.data);
  return callProvider({ path: endpoints.registration, method: "POST", headers, body }, { visit });
}

/** RFC 8414 and OpenID Connect Discovery. */
export async function metadata(visit: Visit): Promise<Response> {
  const response = await callProvider({ path: "/.well-known/openid-configuration" }, { visit });
  return Response.json(await response.json(), { headers: publicHeaders });
}
