import type { OAuth2Config } from "@auth/core/providers";
import { authJsIdOf } from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Metadata } from "@/lib/providers/oauth/metadata";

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
    checks: provider.pkce === false ? [] : ["pkce"], // `takeAuthorization` checks `state`.
    authorization: metadata.authorization_endpoint,
    token: metadata.token_endpoint,
    userinfo: metadata.userinfo_endpoint ?? metadata.token_endpoint,
  };
}
