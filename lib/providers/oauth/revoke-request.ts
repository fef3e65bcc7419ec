import { ProviderError } from "./ask";
import type { GrantToRevoke, Provider } from "./descriptor";
import { metadataOf } from "./metadata";
import { describeAnswer, errorOf, postAsClient } from "./token-endpoint";

// The token has ended already, or is of a kind that this provider never revokes (RFC 7009 §2.2.1).
const finalErrors = ["invalid_token", "invalid_grant", "unsupported_token_type"];

/** RFC 7009. Does nothing at a provider that cannot revoke, and throws if it should be tried again. */
export async function requestRevocation(provider: Provider, grant: GrantToRevoke): Promise<void> {
  if (provider.revoke) return provider.revoke(provider, grant);
  const { revocation_endpoint } = await metadataOf(provider);
  if (!revocation_endpoint) return;

  // §2.1: a refresh token takes its access tokens along, while an expired access token ends nothing.
  const token = grant.refreshToken ?? grant.accessToken ?? "";
  const token_type_hint = grant.refreshToken ? "refresh_token" : "access_token";
  const answer = await postAsClient(provider, revocation_endpoint, { token, token_type_hint });
  if (answer.status < 300) return;
  if (answer.status === 400 && finalErrors.includes(errorOf(answer))) return;
  const said = describeAnswer(answer, [token, provider.clientSecret]);
  throw new ProviderError("provider_unavailable", `The revocation endpoint answered ${said}`);
}
