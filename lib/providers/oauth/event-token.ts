import { createLocalJWKSet, errors, type JSONWebKeySet } from "jose";
import * as z from "zod";
import { absoluteUrl } from "@/lib/http/urls";
import { perProcess } from "@/lib/platform/config/per-process";
import { askProvider, getJsonObject, isOutage, ProviderError } from "./ask";
import type { Provider } from "./descriptor";
import { CLOCK_TOLERANCE_SECONDS, isWrongKey, unverifiedClaims, verifyWithAny } from "./id-token";
import { metadataOf, plainIssuer } from "./metadata";
import { providerUrl } from "./provider-url";
import { EventError } from "./security-event";

// Anybody can post a token here, so no token decides how often we ask the provider for its keys.

const CACHE_MS = 10 * 60_000;
const PAUSE_MS = 10_000;

type Keys = ReturnType<typeof createLocalJWKSet>;
type Entry = { keys: Promise<Keys>; until: number; reload?: { keys: Promise<Keys>; until: number } };

const configuration = z.object({ issuer: z.string(), jwks_uri: providerUrl });
const envelope = z.looseObject({ iss: z.string(), iat: z.number(), jti: z.string().min(1) });

/** The claims and the `typ` of a JWT that the provider signed for us. `documents` are URLs that may name its keys. */
export async function verifyEventToken(provider: Provider, jwt: string, documents: string[] = []) {
  const claims = envelope.safeParse(unverifiedClaims(jwt)).data;
  if (!claims) throw new EventError("invalid_request", "This is not a JWT with iss, iat and jti.");
  if (!isOwnIssuer(provider, claims.iss)) throw new EventError("invalid_issuer", "Its iss is not this provider's.");

  const endpoint = absoluteUrl(`/api/auth/events/${provider.id}`);
  const audience = [provider.clientId, endpoint, ...provider.audiences, ...provider.eventAudiences];
  const verify = (keys: Keys) => verifyWithAny(keys, jwt, { audience, clockTolerance: CLOCK_TOLERANCE_SECONDS });
  const entry = entryOf(provider, documents);
  const { protectedHeader } = await verify(await entry.keys)
    .catch(async (error) => {
      if (!isUnknownKey(error)) throw error;
      return verify(await reload(entry, provider, documents));
    })
    .catch(refuse);
  const type = String(protectedHeader.typ ?? "jwt").toLowerCase();
  return { claims, type: type.replace("application/", "") };
}

/** Okta's events come from the org, also where one of its authorization servers, at /oauth2/<id>, signs people in. */
export function eventIssuers({ issuer }: Provider): string[] {
  const own = plainIssuer(issuer);
  return [...new Set([own, own.replace(/^(https?:\/\/[^/]+)\/oauth2\/[^/]+$/, "$1")])];
}

export const isOwnIssuer = (provider: Provider, issuer: string) => eventIssuers(provider).includes(plainIssuer(issuer));

const isUnknownKey = (error: { code?: string }) => isWrongKey(error) || error?.code === errors.JWKSNoMatchingKey.code;

function refuse(error: Error & { code?: string; claim?: string }): never {
  if (error.name === "ProviderError") throw error;
  if (error.claim === "aud") throw new EventError("invalid_audience", "Its aud does not name this app.");
  if (isUnknownKey(error) || error.code === errors.JOSENotSupported.code) {
    throw new EventError("invalid_key", "It is not signed with one of the provider's keys.");
  }
  throw new EventError(
    "invalid_request",
    error.claim ? `Its ${error.claim} is not valid.` : "This is not a valid JWT.",
  );
}

/** A failure is kept too, for a short while. */
function entryOf(provider: Provider, documents: string[]): Entry {
  const cache = perProcess("event-keys", () => new WeakMap<Provider, Entry>());
  const known = cache.get(provider);
  if (known && known.until > Date.now()) return known;
  const entry: Entry = { keys: fetchKeys(provider, documents), until: Date.now() + CACHE_MS };
  entry.keys.catch(() => {
    entry.until = Date.now() + PAUSE_MS;
  });
  cache.set(provider, entry);
  return entry;
}

/** For a token under a new key. If this fails, the keys that we have stay in use. */
async function reload(entry: Entry, provider: Provider, documents: string[]): Promise<Keys> {
  if (!entry.reload || entry.reload.until <= Date.now()) {
    entry.reload = { keys: fetchKeys(provider, documents), until: Date.now() + PAUSE_MS };
  }
  const keys = await entry.reload.keys;
  entry.keys = Promise.resolve(keys);
  return keys;
}

async function fetchKeys(provider: Provider, documents: string[]): Promise<Keys> {
  const url = (await configuredKeysUrl(provider, documents)) ?? (await metadataOf(provider)).jwks_uri;
  const set = url ? await getJsonObject(url, undefined, provider.guard) : undefined;
  try {
    return createLocalJWKSet(set as unknown as JSONWebKeySet);
  } catch {
    throw new ProviderError("provider_error", "The provider publishes no usable keys for its events.");
  }
}

async function configuredKeysUrl(provider: Provider, documents: string[]): Promise<string | undefined> {
  for (const url of documents) {
    const answer = await askProvider(url, { send: provider.guard });
    if (isOutage(answer)) throw new ProviderError("provider_unavailable", `${url} answered ${answer.status}.`);
    const found = answer.status === 200 ? configuration.safeParse(answer.body).data : undefined;
    if (found && isOwnIssuer(provider, found.issuer)) return found.jwks_uri;
  }
  return undefined;
}
