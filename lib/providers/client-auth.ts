import { type KeyObject, randomUUID } from "node:crypto";
import { type JWTHeaderParameters, SignJWT } from "jose";
import * as z from "zod";
import type { Descriptor, Provider, ReadSetting } from "@/lib/providers/oauth/descriptor";
import { backdatedNow } from "@/lib/providers/oauth/id-token";
import { metadataOf } from "@/lib/providers/oauth/metadata";
import { productOf } from "@/lib/providers/oauth/product";
import { looksLikeKey, privateKey } from "./pem";

/** Keycloak refuses an assertion that is over a minute old, and one from the future. */
const BACKDATE_SECONDS = 25;

const method = z.enum(["basic", "post", "none", "private_key_jwt"], "must be basic, post, none or private_key_jwt.");
const audience = z.enum(["endpoint", "issuer"], "must be endpoint or issuer.");

/** By a key's curve, or else its type. The first is the usual one. */
const algorithms: Record<string, [string, ...string[]]> = {
  rsa: ["RS256", "PS256", "RS384", "PS384", "RS512", "PS512"],
  prime256v1: ["ES256"],
  secp384r1: ["ES384"],
  secp521r1: ["ES512"],
  ed25519: ["EdDSA", "Ed25519"],
};

const signingKey = privateKey.transform((key, context) => {
  const { namedCurve, modulusLength = Infinity } = key.asymmetricKeyDetails ?? {};
  const usable = algorithms[namedCurve ?? key.asymmetricKeyType ?? ""];
  if (usable && modulusLength >= 2048) return { key, usable };
  context.addIssue("must be an RSA key of 2048 bits or more, or a P-256, P-384, P-521 or Ed25519 key.");
  return z.NEVER;
});

/** The secret that the provider knows too. Blank if SECRET is a private key, so that no code can send one. */
export function sharedSecret(read: ReadSetting): string {
  const secret = read("SECRET", z.string()) ?? "";
  return looksLikeKey(secret) ? "" : secret;
}

/** How the client proves itself, by the settings CLIENT_AUTH and SECRET. */
export function readClientAuth({ clientAuth, pkce }: Descriptor, read: ReadSetting): Descriptor["clientAuth"] {
  const chosen = read("CLIENT_AUTH", method);
  if (chosen === "none") {
    read("SECRET", z.never("is set, but _CLIENT_AUTH is none. Remove one of them."));
    // RFC 9700 §2.1.1: without a secret, only PKCE makes a stolen authorization code useless.
    if (pkce === false) read("CLIENT_AUTH", z.never("cannot be none without PKCE."));
    return async () => ({});
  }
  // The descriptor has a way of its own to sign with a key.
  if (typeof clientAuth === "function") return clientAuth;
  if (chosen === "private_key_jwt") return privateKeyJwt(read);

  const problem = "is a private key, which is never sent. Set _CLIENT_AUTH=private_key_jwt to sign with it.";
  read(
    "SECRET",
    z.string().refine((text) => !looksLikeKey(text), problem),
  );
  return chosen ?? clientAuth;
}

/** OpenID Connect Core §9. */
function privateKeyJwt(read: ReadSetting): Descriptor["clientAuth"] {
  const signer = read("SECRET", signingKey);
  const kid = read("KID", z.string());
  const chosen = read("ASSERTION_AUDIENCE", audience);
  if (!signer) return undefined;
  return async (provider, url) => {
    const metadata = await metadataOf(provider);
    const { issuer, token_endpoint_auth_signing_alg_values_supported: supported } = metadata;
    // Keycloak does not take its revocation endpoint as an audience.
    const namesIssuer = chosen ? chosen === "issuer" : productOf(metadata) === "keycloak";
    const alg = signer.usable.find((each) => supported?.includes(each)) ?? signer.usable[0];
    return clientAssertion(provider, namesIssuer ? issuer : url, { alg, kid }, signer.key);
  };
}

/** RFC 7523 §2.2: the form fields that stand in for a secret, good for one request. */
export async function clientAssertion(
  { clientId }: Provider,
  aud: string | string[],
  header: JWTHeaderParameters,
  key: KeyObject | CryptoKey | Uint8Array,
) {
  return {
    client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
    client_assertion: await new SignJWT({ iss: clientId, sub: clientId, aud, jti: randomUUID() })
      .setProtectedHeader({ typ: "JWT", ...header })
      .setIssuedAt(backdatedNow(BACKDATE_SECONDS))
      .setNotBefore(backdatedNow(BACKDATE_SECONDS))
      .setExpirationTime("3m")
      .sign(key),
  };
}
