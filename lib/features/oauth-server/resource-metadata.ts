import { publicHeaders } from "@/lib/api/jwt/signing-keys";
import { scopeNames } from "@/lib/api/scopes";
import { appUrl } from "@/lib/http/urls";
import { t } from "@/lib/texts";

/** RFC 9728 §2. */
export function resourceMetadata(resource: string, scopes = scopeNames()): Response {
  const metadata = {
    resource,
    resource_name: t("common.appName"),
    authorization_servers: [appUrl()],
    scopes_supported: scopes,
    bearer_methods_supported: ["header"],
  };
  return Response.json(metadata, { headers: publicHeaders });
}
