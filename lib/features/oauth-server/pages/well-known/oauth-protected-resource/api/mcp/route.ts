import { mcpResource, resourceMetadata } from "@/lib/features/oauth-server/mcp/metadata";
import { featureRoute } from "@/lib/platform/features";

export const GET = featureRoute("oauthServer", () => resourceMetadata(mcpResource()));
