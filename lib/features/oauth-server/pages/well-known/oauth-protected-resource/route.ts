import { resourceMetadata } from "@/lib/features/oauth-server/resource-metadata";
import { preflight } from "@/lib/features/oauth-server/routes";
import { appUrl } from "@/lib/http/urls";
import { featureRoute } from "@/lib/platform/features";

export const GET = featureRoute("oauthServer", () => resourceMetadata(appUrl()));
export const OPTIONS = preflight;
