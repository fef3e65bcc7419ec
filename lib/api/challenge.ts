import { refusalJson } from "@/lib/http/json-answer";
import { refuse } from "@/lib/http/refusal";

type Reason = "not_signed_in" | "invalid_token" | "insufficient_scope";

/** RFC 6750 §3. A request that brought no token is told of no error. `params` hold no quote or backslash. */
export function challenge(reason: Reason, params: { scope?: string; resource_metadata?: string } = {}): Response {
  const isForbidden = reason === "insufficient_scope";
  const response = refusalJson(isForbidden ? 403 : 401, refuse(reason), isForbidden ? { scope: params.scope } : {});
  const pairs = Object.entries({ error: reason === "not_signed_in" ? undefined : reason, ...params })
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}="${value}"`);
  response.headers.set("www-authenticate", `Bearer ${pairs.join(", ")}`.trim());
  return response;
}
