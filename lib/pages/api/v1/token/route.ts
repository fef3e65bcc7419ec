import * as z from "zod";
import { issueJwt } from "@/lib/api/jwt/jwt";
import { MAX_BODY_BYTES, readText } from "@/lib/http/body";
import { corsRoute } from "@/lib/http/cors";
import { parseJson } from "@/lib/http/json";
import { refusalJson } from "@/lib/http/json-answer";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { refuse } from "@/lib/http/refusal";
import { absoluteUrl } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { findProvider } from "@/lib/providers/registry";
import { freshValues } from "@/lib/sessions/claims/claims";
import { loadSession } from "@/lib/sessions/read";
import { signInByIdToken } from "@/lib/sign-in/id-token";
import type { ErrorCode } from "@/lib/texts";

export { preflight as OPTIONS } from "@/lib/http/cors";

const schema = z.union([z.object({ provider: z.string(), idToken: z.string() }), z.strictObject({})]);

/** Any other refusal is a 403. */
const statuses: Partial<Record<ErrorCode, number>> = {
  invalid_token: 401,
  token_spent: 401,
  provider_unavailable: 503,
};

export const POST = corsRoute(async (request, visit) => {
  const text = await readText(request, MAX_BODY_BYTES);
  if (text === null) return refusalJson(413, refuse("too_large"));
  const body = schema.safeParse(parseJson(text.trim() || "{}")).data;
  if (!body) return refusalJson(400, refuse("invalid_token_request"));
  return "idToken" in body ? byIdToken(body.provider, body.idToken, visit) : byCookie(visit);
});

async function byCookie(visit: Visit): Promise<Response> {
  const signedIn = await loadSession(visit);
  if (!signedIn) return refusalJson(401, refuse("not_signed_in"), { signInUrl: absoluteUrl(lanyardPath("/sign-in")) });
  if (signedIn.impersonator) return refusalJson(403, refuse("impersonating"));
  // A back end that has only our keys could not tell its token from a full session's.
  if (signedIn.limited) {
    return refusalJson(403, refuse("interaction_required"), {
      needs: "confirm",
      signInUrl: absoluteUrl(lanyardPath("/confirm")),
    });
  }
  const { id: sessionId, user, provider, claims } = signedIn;
  const ownClaims = claims.filter(({ mode }) => mode === "session").map(({ name }) => name);
  const bearer = { userId: user.id, sessionId, provider, roles: user.roles };
  return Response.json(await issueJwt({ ...bearer, claims: freshValues(claims), ownClaims }));
}

async function byIdToken(providerId: string, idToken: string, visit: Visit): Promise<Response> {
  const provider = findProvider(providerId);
  if (!provider) return refusalJson(400, refuse("unknown_provider"));
  const result = await signInByIdToken(provider, idToken, visit);
  if (!result.ok) return refusalJson(statuses[result.error] ?? 403, result);
  if ("bearer" in result) return Response.json(await issueJwt(result.bearer));
  return refusalJson(403, refuse("interaction_required"), {
    needs: result.needs,
    signInUrl: absoluteUrl(lanyardPath("/sign-in")),
  });
}
