import { mcpResource } from "@/lib/features/oauth-server/mcp/resource";
import { resourceMetadata } from "@/lib/features/oauth-server/resource-metadata";
import { preflight } from "@/lib/features/oauth-server/routes";
import { featureRoute } from "@/lib/platform/features";

export const GET = featureRoute("oauthServer", async () => {
  const { toolScopes } = await import("@/lib/features/oauth-server/mcp/tools");
  return resourceMetadata(mcpResource(), await toolScopes());
});
export const OPTIONS = preflight;
