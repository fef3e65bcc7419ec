import { publicHeaders } from "@/lib/api/jwt/signing-keys";
import { scopeNames } from "@/lib/api/scopes";
import { absoluteUrl, appUrl } from "@/lib/http/urls";
import { t } from "@/lib/texts";

const PATH = "/api/mcp";

/** A token's audience must be this. */
export const mcpResource = () => absoluteUrl(PATH);

/** RFC 9728 §3.1 puts the resource's path after the well-known one. */
export const mcpMetadataUrl = () => absoluteUrl(`/.well-known/oauth-protected-resource${PATH}`);

/** RFC 9728 §2. */
export function resourceMetadata(resource: string): Response {
  const metadata = {
    resource,
    resource_name: t("common.appName"),
    authorization_servers: [appUrl()],
    scopes_supported: scopeNames(),
    bearer_methods_supported: ["header"],
  };
  return Response.json(metadata, { headers: publicHeaders });
}
