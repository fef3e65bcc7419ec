import { identifyByToken } from "@/lib/api/by-token";
import { challenge } from "@/lib/api/challenge";
import { mcpMetadataUrl, mcpResource } from "@/lib/features/oauth-server/mcp/resource";
import { openRoute, preflight } from "@/lib/features/oauth-server/routes";
import { bearerOf } from "@/lib/http/bearer";

// It takes an API key, or a token for this very resource. Neither a cookie nor the app's JWT is one.
export const POST = openRoute(async (request) => {
  const token = bearerOf(request);
  const identified = token && (await identifyByToken(token, (audience) => audience === mcpResource()));
  if (identified) return (await import("@/lib/features/oauth-server/mcp/server")).serveMcp(request, identified);

  const { toolScopes } = await import("@/lib/features/oauth-server/mcp/tools");
  const params = { scope: (await toolScopes()).join(" "), resource_metadata: mcpMetadataUrl() };
  return challenge(token ? "invalid_token" : "not_signed_in", params);
});

// Agents try this to find out where to sign in, and whether there is a stream.
export const GET = POST;
export const OPTIONS = preflight;
