// How an Auth.js provider wants its requests sent: `customFetch`, `token.conform` and `client`.
import { setTimeout as sleep } from "node:timers/promises";
import { outboundFetch } from "@/lib/platform/config/outbound-proxy";
import { PROVIDER_DEADLINE_MS, ProviderError, type Send } from "@/lib/providers/oauth/ask";
import type { Descriptor } from "@/lib/providers/oauth/descriptor";
import { metadataOf, plainIssuer } from "@/lib/providers/oauth/metadata";
import { clientAssertion } from "./client-auth";
import type { MergedPreset } from "./preset-endpoint";

/** By the symbol's name, since importing it would load all of Auth.js wherever settings are read. */
function customFetchOf(preset: MergedPreset): Send | undefined {
  const key = Object.getOwnPropertySymbols(preset).find(({ description }) => description === "custom-fetch");
  return key && Reflect.get(preset, key);
}

export function sendOf(preset: MergedPreset, issuer: string): Send {
  const ownDiscovery = `${plainIssuer(issuer)}/.well-known/openid-configuration`;
  const customFetch = customFetchOf(preset);

  async function send(url: string, init: RequestInit): Promise<Response> {
    if (!customFetch) return outboundFetch(url, init);
    // Auth.js hands over the headers as a plain object, and providers spread it.
    const headers = Object.fromEntries(new Headers(init.headers));
    if (init.body instanceof URLSearchParams) headers["content-type"] ??= "application/x-www-form-urlencoded";
    const aborted = new Promise<never>((_, reject) => init.signal?.addEventListener("abort", reject));
    return Promise.race([customFetch(url, { ...init, headers }), aborted]).catch(() => {
      // Its own message may quote the request or the answer.
      throw new ProviderError("provider_unavailable", `The customFetch of ${preset.name} failed, or took too long.`);
    });
  }

  return async (url, init) => {
    const isTokenRequest = init.body instanceof URLSearchParams && init.body.has("grant_type");
    const response = await send(url, init);
    if (isTokenRequest) return conform(preset, response);
    // Auth.js 5 ignores `wellKnown`, so an issuer that works there can make a wrong one, as with OneLogin and Asgardeo.
    const isMissing = !response.ok || response.headers.get("content-type")?.includes("html");
    if (url !== preset.wellKnown || url === ownDiscovery || !isMissing || response.status >= 500) return response;
    await response.body?.cancel();
    return send(ownDiscovery, init);
  };
}

/** An answer that `conform` cannot read stays as it came, so that an outage is still one and no token is lost. */
async function conform({ token }: MergedPreset, response: Response): Promise<Response> {
  if (typeof token.conform !== "function") return response;
  try {
    const conformed = await inTime(token.conform(response.clone()));
    return conformed instanceof Response && !conformed.bodyUsed ? conformed : response;
  } catch {
    return response;
  }
}

export function clientAuthOf({ client, token }: MergedPreset): Descriptor["clientAuth"] {
  const method = client?.token_endpoint_auth_method;
  if (method === "client_secret_basic") return "basic";
  if (method === "client_secret_post") return "post";
  if (method === "client_secret_jwt") {
    return async (provider) => {
      const { issuer } = await metadataOf(provider);
      return clientAssertion(provider, issuer, { alg: "HS256" }, Buffer.from(provider.clientSecret));
    };
  }
  // The other ways are those of the setting CLIENT_AUTH.
  if (method !== "private_key_jwt" || !token.clientPrivateKey) return undefined;
  return async (provider) => {
    const { issuer, token_endpoint } = await metadataOf(provider);
    const { key, ...header } = signer(token);
    return clientAssertion(provider, [issuer, token_endpoint], header, key);
  };
}

/** `clientPrivateKey` is a CryptoKey, or one with its id. */
function signer({ clientPrivateKey }: MergedPreset["token"]) {
  const given = clientPrivateKey as CryptoKey | { key: CryptoKey; kid?: string };
  const { key, kid } = "key" in given ? given : { key: given, kid: undefined };
  const { name, hash, namedCurve } = key.algorithm as RsaHashedKeyAlgorithm & Partial<EcKeyAlgorithm>;
  const bits = namedCurve?.slice(2).replace("521", "512") ?? hash?.name.slice(4);
  const family = { "RSASSA-PKCS1-v1_5": "RS", "RSA-PSS": "PS", ECDSA: "ES" }[name];
  return { key, kid, alg: family ? family + bits : "EdDSA" };
}

/** A preset's own requests have no deadline. */
export function inTime<T>(work: T): Promise<Awaited<T>> {
  const late = sleep(PROVIDER_DEADLINE_MS, undefined, { ref: false }).then(() => {
    throw new ProviderError("provider_unavailable", "The preset's own code took too long.");
  });
  return Promise.race([work, late]);
}
