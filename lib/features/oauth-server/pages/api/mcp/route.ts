import { identifyByToken } from "@/lib/api/by-token";
import { challenge } from "@/lib/api/challenge";
import { DEFAULT_SCOPES } from "@/lib/api/scopes";
import { mcpMetadataUrl, mcpResource } from "@/lib/features/oauth-server/mcp/metadata";
import { bearerOf } from "@/lib/http/bearer";
import { refuseOtherOrigin } from "@/lib/http/cors";
import { route } from "@/lib/http/route";
import { featureRoute } from "@/lib/platform/features";

// It takes an API key, or a token for this very resource. Neither a cookie nor the app's JWT is one.
export const POST = featureRoute(
  "oauthServer",
  route(async (request) => {
    const refused = refuseOtherOrigin(request);
    if (refused) return refused;
    const token = bearerOf(request);
    const identified = token && (await identifyByToken(token, (audience) => audience === mcpResource()));
    if (!identified) {
      const params = { scope: DEFAULT_SCOPES.join(" "), resource_metadata: mcpMetadataUrl() };
      return challenge(token ? "invalid_token" : "not_signed_in", params);
    }
    return (await import("@/lib/features/oauth-server/mcp/server")).serveMcp(request, identified);
  }),
);
