import { keysOnlyDiscovery } from "@/lib/api/jwt/discovery";
import { metadataRoute, preflight } from "@/lib/features/oauth-server/routes";
import { isFeatureOn } from "@/lib/platform/features";

// This replaces the engine's route. A build that has the feature can still run with it off.
export const GET: typeof keysOnlyDiscovery = (request, context) =>
  (isFeatureOn("oauthServer") ? metadataRoute : keysOnlyDiscovery)(request, context);

export const OPTIONS = (request: Request) =>
  isFeatureOn("oauthServer")
    ? preflight(request)
    : new Response(null, { status: 204, headers: { allow: "GET, HEAD, OPTIONS" } });
