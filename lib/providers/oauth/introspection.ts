import { isJsonObject } from "@/lib/http/json";
import { isProviderError, type ProviderAnswer } from "./ask";
import type { Provider } from "./descriptor";
import { metadataOf } from "./metadata";
import { postAsClient } from "./token-endpoint";

/**
 * Glewlwyd refuses a dead refresh token and a wrong secret alike, with an empty 400. After such a refusal, this asks
 * whether the token has ended (RFC 7662), which a provider tells only a client whose secret is right.
 */
export async function provesDead(provider: Provider, refusal: ProviderAnswer, token: string, deadlineMs: number) {
  if (refusal.status !== 400 || refusal.body !== undefined) return false;
  try {
    const url = (await metadataOf(provider)).introspection_endpoint;
    if (!url) return false;
    const { status, body } = await postAsClient(provider, url, { token, token_type_hint: "refresh_token" }, deadlineMs);
    return status === 200 && isJsonObject(body) && body.active === false;
  } catch (error) {
    if (isProviderError(error)) return false;
    throw error;
  }
}
