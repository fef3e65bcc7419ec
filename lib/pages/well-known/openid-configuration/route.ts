import { publicHeaders } from "@/lib/api/jwt/signing-keys";
import { metadataRoute, preflight } from "@/lib/features/oauth-server/routes";
import { route } from "@/lib/http/route";
import { absoluteUrl, appUrl } from "@/lib/http/urls";
import { isFeatureOn } from "@/lib/platform/features";

// JWT libraries look here for an issuer's keys. Without an authorization server, it says only that much.
const keysOnly = route(async () =>
  Response.json({ issuer: appUrl(), jwks_uri: absoluteUrl("/.well-known/jwks.json") }, { headers: publicHeaders }),
);

export const GET: typeof keysOnly = (request, context) =>
  (isFeatureOn("oauthServer") ? metadataRoute : keysOnly)(request, context);

export const OPTIONS = (request: Request) =>
  isFeatureOn("oauthServer")
    ? preflight(request)
    : new Response(null, { status: 204, headers: { allow: "GET, HEAD, OPTIONS" } });
