import { randomToken } from "@/lib/platform/crypto/random";
import { askProvider, ignoreProviderError } from "@/lib/providers/oauth/ask";
import { authJsIdOf, authorizationParams, redirectUri } from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Metadata } from "@/lib/providers/oauth/metadata";
import { type Finding, fault } from "./finding";

/** Discovery may list `offline_access` although this client may not ask for it. Then nobody can sign in. */
export async function checkOfflineAccess(provider: Provider, metadata: Metadata): Promise<Finding[]> {
  if (!authorizationParams(provider, metadata, {}).scope?.includes("offline_access")) return [];
  if (await takesRequest(provider, metadata)) return [];
  if (!(await takesRequest({ ...provider, offlineAccess: false }, metadata))) return [];
  return [fault("It refuses offline_access for this client. Allow that scope there, or set _OFFLINE_ACCESS=false.")];
}

/** With `prompt=none`, a good request is sent straight back, most often with `login_required`. */
async function takesRequest(provider: Provider, metadata: Metadata): Promise<boolean> {
  const redirect_uri = redirectUri(authJsIdOf(provider));
  const url = new URL(metadata.authorization_endpoint);
  const params = {
    ...authorizationParams(provider, metadata, {}),
    client_id: provider.clientId,
    redirect_uri,
    response_type: "code",
    response_mode: "query",
    prompt: "none",
    state: randomToken(),
    nonce: randomToken(),
    code_challenge: randomToken(),
    code_challenge_method: "S256",
  };
  for (const [name, value] of Object.entries(params)) url.searchParams.set(name, value);
  const answer = await askProvider(url.href).catch(ignoreProviderError);
  // No answer proves nothing against the scope.
  if (!answer || answer.status >= 500) return true;
  const location = answer.headers.get("location") ?? "";
  return location.startsWith(redirect_uri) && !location.includes("invalid_scope");
}
