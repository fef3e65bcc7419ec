import { resourceMetadata } from "@/lib/features/oauth-server/mcp/metadata";
import { appUrl } from "@/lib/http/urls";
import { featureRoute } from "@/lib/platform/features";

// The app's API: /api/me, and the routes behind `requireCaller`.
export const GET = featureRoute("oauthServer", () => resourceMetadata(appUrl()));
