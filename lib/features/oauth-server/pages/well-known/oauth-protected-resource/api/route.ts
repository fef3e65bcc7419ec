import { resourceMetadata } from "@/lib/features/oauth-server/resource-metadata";
import { preflight } from "@/lib/features/oauth-server/routes";
import { absoluteUrl } from "@/lib/http/urls";
import { featureRoute } from "@/lib/platform/features";

// The app's API: /api/me, and the routes behind `requireCaller`.
export const GET = featureRoute("oauthServer", () => resourceMetadata(absoluteUrl("/api")));
export const OPTIONS = preflight;
