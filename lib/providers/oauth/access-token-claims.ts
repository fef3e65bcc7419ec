import type { JsonObject } from "@/lib/platform/config/types";
import { log } from "@/lib/platform/log/log";
import { isProviderError, ProviderError } from "./ask";
import { sourceOfPath } from "./claim-rules";
import type { Provider } from "./descriptor";
import { verifyProviderJwt } from "./id-token";
import { metadataOf } from "./metadata";

/**
 * The claims of an access token that the provider signed for the person in `idToken`. Undefined if no claim rule wants
 * them, or if it is no such token. It throws only while the provider's keys cannot be fetched.
 */
export async function accessTokenClaims(provider: Provider, accessToken: string, idToken: JsonObject) {
  if (!provider.claims.some(({ path }) => sourceOfPath(path) === "access_token")) return undefined;
  const { access_token_issuer } = await metadataOf(provider);
  try {
    // Its audience is an API and not us. It is ours because the token endpoint gave it to our client.
    const options = { requiredClaims: ["exp"], sharedSecret: true, otherIssuer: access_token_issuer };
    const claims = await verifyProviderJwt(provider, accessToken, options);
    if (!namesSamePerson(claims, idToken)) throw new ProviderError("provider_error", "It names another subject.");
    return claims;
  } catch (cause) {
    if (!isProviderError(cause) || cause.reason === "provider_unavailable") throw cause;
    log.warn({ provider: provider.id, cause }, "No claim is read from the access token");
    return undefined;
  }
}

/** AD FS leaves `sub` out, Okta has the ID token's in `uid`, and Entra has one for each API but the same `oid`. */
function namesSamePerson({ sub, uid, oid }: JsonObject, idToken: JsonObject): boolean {
  return sub === undefined || [sub, uid].includes(idToken.sub ?? "") || (oid !== undefined && oid === idToken.oid);
}
