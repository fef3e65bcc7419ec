import {
  createRemoteJWKSet,
  customFetch,
  decodeProtectedHeader,
  errors,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
  type JWTVerifyResult,
  jwtVerify,
} from "jose";
import { isJsonObject, parseJson } from "@/lib/http/json";
import type { JsonObject } from "@/lib/platform/config/types";
import { describeError } from "@/lib/platform/log/log";
import { getJsonObject, isProviderError, ProviderError } from "./ask";
import { cacheKey, providerCache } from "./cache";
import type { Provider } from "./descriptor";
import { type Metadata, metadataOf } from "./metadata";

/** How far a provider's clock may be from ours, either way. */
export const CLOCK_TOLERANCE_SECONDS = 120;

/** The time to put on a JWT that we sign for a provider, so that it is not in the future on a slow clock. */
export const backdatedNow = (seconds = CLOCK_TOLERANCE_SECONDS) => Math.floor(Date.now() / 1000) - seconds;

function keysAt(provider: Provider, url: string) {
  const sets = providerCache<ReturnType<typeof createRemoteJWKSet>>("keys");
  const key = cacheKey(provider, url);
  const keys =
    sets.get(key) ??
    createRemoteJWKSet(new URL(url), {
      // An unknown key id fetches the set again at once, so the first token under a new key passes.
      cooldownDuration: 0,
      [customFetch]: async () => Response.json(await getJsonObject(url, undefined, provider.guard)),
    });
  return sets.set(key, keys);
}

const refused = (why: string) => new ProviderError("provider_error", `The provider's token is refused: ${why}`);

export function unverifiedClaims(jwt: string): JsonObject | undefined {
  const claims = parseJson(Buffer.from(jwt.split(".")[1] ?? "", "base64url").toString());
  return isJsonObject(claims) ? claims : undefined;
}

export type VerifyOptions = JWTVerifyOptions & {
  /** Allows a token that is signed with the client's secret, at a provider that signs in no other way. */
  sharedSecret?: boolean;
  otherIssuer?: string;
};

/** OpenID Connect Core §10.1. Where the provider has keys, whoever learns our secret must not be able to sign as it. */
export function signsWithSecret(provider: Provider, metadata: Metadata): boolean {
  const algorithms = metadata.id_token_signing_alg_values_supported ?? [];
  return provider.signsWithSecret ?? (algorithms.length > 0 && algorithms.every((each) => each.startsWith("HS")));
}

async function verifySignature(provider: Provider, metadata: Metadata, jwt: string, options: VerifyOptions) {
  if (!metadata.jwks_uri) throw refused("it does not speak OpenID Connect");
  const { alg, enc } = decodeProtectedHeader(jwt);
  if (enc) throw refused("it is encrypted. Turn encryption off for this client at the provider.");
  if (alg?.startsWith("HS")) {
    if (!options.sharedSecret || !provider.clientSecret || !signsWithSecret(provider, metadata)) {
      throw refused("it is signed with a shared secret. Give this client a signing key at the provider.");
    }
    return jwtVerify(jwt, new TextEncoder().encode(provider.clientSecret), options);
  }

  const keys = keysAt(provider, metadata.jwks_uri);
  return verifyWithAny(keys, jwt, options).catch(async (error) => {
    // A provider may replace a key and keep its id.
    if (!isWrongKey(error)) throw error;
    await keys.reload();
    return verifyWithAny(keys, jwt, options);
  });
}

export const isWrongKey = (error: { code?: string }) => error?.code === errors.JWSSignatureVerificationFailed.code;

/** A token with no `kid` can match several keys, and each is tried. */
export function verifyWithAny(keys: JWTVerifyGetKey, jwt: string, options: JWTVerifyOptions): Promise<JWTVerifyResult> {
  return jwtVerify(jwt, keys, options).catch(async (error) => {
    if (error?.code !== errors.JWKSMultipleMatchingKeys.code) throw error;
    for await (const key of error as errors.JWKSMultipleMatchingKeys) {
      const verified = await jwtVerify(jwt, key, options).catch((each) =>
        isWrongKey(each) ? null : Promise.reject(each),
      );
      if (verified) return verified;
    }
    throw new errors.JWSSignatureVerificationFailed();
  });
}

/** The claims of a JWT that this provider signed. No key matches `none`. */
export async function verifyProviderJwt(provider: Provider, jwt: string, options: VerifyOptions): Promise<JsonObject> {
  const metadata = await metadataOf(provider);
  try {
    await verifySignature(provider, metadata, jwt, { clockTolerance: CLOCK_TOLERANCE_SECONDS, ...options });
  } catch (error) {
    throw isProviderError(error) ? error : refused(describeError(error));
  }

  // Parsed again, since jose rounds large numbers.
  const claims = unverifiedClaims(jwt);
  if (!claims) throw refused("it nests too deeply");
  const issuers = [...(provider.idTokenIssuers?.(claims) ?? [metadata.issuer]), options.otherIssuer];
  if (!issuers.some((allowed) => allowed && allowed === claims.iss)) throw refused('unexpected "iss" claim value');
  return claims;
}

/** OpenID Connect Core §3.1.3.7. Auth.js does not check the signature. */
export async function verifyIdToken(provider: Provider, idToken: string, nonce?: string): Promise<JsonObject> {
  const { clientId } = provider;
  const claims = await verifyProviderJwt(provider, idToken, {
    audience: clientId,
    requiredClaims: ["sub", "exp", "iat"],
    sharedSecret: true,
  });
  // Other audiences are accepted if `azp` says that the token is ours, or if it is absent and we trust them all.
  const others = [claims.aud].flat().filter((each) => each !== clientId);
  if (others.length > 0 && claims.azp !== clientId) {
    if (claims.azp !== undefined) throw refused('unexpected "azp" claim value');
    const areTrusted = others.every((each) => provider.audiences.some((trusted) => trusted === each));
    if (!areTrusted) throw refused('it has no "azp", and a second audience. If that is yours, add it to _AUDIENCES.');
  }
  if (nonce && claims.nonce !== nonce) throw refused('unexpected "nonce" claim value');
  if (claims.events) throw refused("it is a logout token");
  return claims;
}
