import { coversUrl, identifyByToken } from "@/lib/api/by-token";
import { challenge } from "@/lib/api/challenge";
import { meByCookie, meByJwt } from "@/lib/api/jwt/me";
import { meOfCaller } from "@/lib/api/me";
import { bearerOf } from "@/lib/http/bearer";
import { corsRoute } from "@/lib/http/cors";

export { preflight as OPTIONS } from "@/lib/http/cors";

export const GET = corsRoute(async (request, visit) => {
  const token = bearerOf(request);
  const me = token === undefined ? await meByCookie(visit) : await meByBearer(token, request);
  return me ? Response.json(me) : challenge(token === undefined ? "not_signed_in" : "invalid_token");
});

async function meByBearer(token: string, { url }: Request) {
  const identified = await identifyByToken(token, coversUrl(url));
  return identified === undefined ? meByJwt(token) : identified && meOfCaller(identified.caller);
}
