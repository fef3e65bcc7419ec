import type { OAuth2Config } from "@auth/core/providers";
import { authJsIdOf } from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Metadata } from "@/lib/providers/oauth/metadata";
import { redirectProxyUrl } from "./redirect-proxy";

/**
 * A descriptor as an Auth.js provider. It is always plain OAuth to Auth.js, which would check no signature, fetch
 * discovery twice for each sign-in, and refuse Entra's many issuers. The ID token is checked in lib/providers.
 */
export function toAuthJs(provider: Provider, metadata: Metadata): OAuth2Config<Record<string, unknown>> {
  return {
    id: authJsIdOf(provider),
    name: provider.name,
    type: "oauth",
    clientId: provider.clientId,
    // The secret is added by `exchangeCode`, in the way that the provider wants it.
    client: { token_endpoint_auth_method: "none" },
    checks: checksOf(provider),
    authorization: metadata.authorization_endpoint,
    token: metadata.token_endpoint,
    userinfo: metadata.userinfo_endpoint ?? metadata.token_endpoint,
  };
}

/**
 * `takeAuthorization` checks `state`, which is a random token of ours. Only a preview lets Auth.js put its own in that
 * place, since it holds the way back from staging. It costs two encryptions and two decryptions.
 */
function checksOf({ pkce }: Provider): ("pkce" | "state")[] {
  return [...(pkce === false ? [] : ["pkce" as const]), ...(redirectProxyUrl() ? ["state" as const] : [])];
}
