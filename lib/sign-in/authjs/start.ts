import { clientOf } from "@/lib/http/limits/by-ip";
import { defineLimit } from "@/lib/http/limits/limit";
import type { Visit } from "@/lib/http/visit";
import { randomToken } from "@/lib/platform/crypto/random";
import {
  type AuthorizationRequest,
  authJsIdOf,
  authorizationParams,
  redirectUri,
  splitRequest,
} from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { metadataOf } from "@/lib/providers/oauth/metadata";
import { splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { refusedUrl } from "@/lib/sign-in/advance";
import type { Intent, Trial } from "@/lib/sign-in/attempt";
import { type PendingAuthorization, saveAuthorization } from "@/lib/sign-in/attempt-store";
import { withChoice } from "@/lib/sign-in/choose-account";
import { auditRefusal } from "@/lib/sign-in/pipeline";
import { buildAuthorization, refuseFor } from "./exchange";
import { newState } from "./redirect-proxy";

const startsByIp = defineLimit({ name: "trips-ip", on: "requests", max: 300, minutes: 10 });

export type Start = {
  intent: Intent | Trial;
  returnTo: string;
  persistent?: boolean;
  forFeature?: PendingAuthorization["forFeature"];
  request?: AuthorizationRequest;
  /** Those of a caller's parameters that have passed the allow-list. */
  params?: Record<string, string>;
  /** The visitor has just signed in at the provider. */
  hasSession?: boolean;
};

export function secondStart({ intent, returnTo, persistent, forFeature, again }: PendingAuthorization): Start {
  return { intent, returnTo, persistent, forFeature, params: again, hasSession: true };
}

/** The URL that takes the visitor to the provider, or else to a page that says why not. */
export async function startAuthorization(provider: Provider, start: Start, visit: Visit): Promise<string> {
  const allowed = await startsByIp.spend(await clientOf(visit));
  if (!allowed.ok) return refusedUrl(start, allowed, visit);
  try {
    return await authorizationUrl(provider, start, visit);
  } catch (cause) {
    const refusal = refuseFor(provider, cause);
    await auditRefusal(refusal, provider.id, visit);
    return refusedUrl(start, refusal, visit);
  }
}

async function authorizationUrl(
  provider: Provider,
  { request = {}, params: given, persistent = false, hasSession, ...start }: Start,
  visit: Visit,
) {
  if (provider.protocol) {
    const { url, state } = await provider.protocol.start(withChoice(provider, request, visit));
    await saveAuthorization(visit, state, { ...start, persistent, provider: provider.id, cookies: "", asked: [] });
    return url;
  }
  const metadata = await metadataOf(provider);
  const nonce = metadata.jwks_uri && provider.nonce !== false ? randomToken() : undefined;
  const wanted = { ...authorizationParams(provider, metadata, withChoice(provider, request, visit)), ...given };
  const { first, again } = hasSession ? { first: given, again: undefined } : splitRequest(metadata, wanted);
  const params = new URLSearchParams({ ...first, redirect_uri: redirectUri(authJsIdOf(provider)) });
  if (nonce) params.set("nonce", nonce);
  params.set("state", await newState());
  const { url, cookies } = await buildAuthorization(provider, metadata, params);
  if (!params.get("scope")) url.searchParams.delete("scope");
  for (const [name, itsName] of Object.entries(provider.paramNames ?? {})) {
    const value = url.searchParams.get(name);
    url.searchParams.delete(name);
    if (value) url.searchParams.set(itsName, value);
  }
  await saveAuthorization(visit, url.searchParams.get("state") ?? "", {
    ...start,
    persistent,
    provider: provider.id,
    cookies,
    nonce,
    again,
    asked: splitScopes(params.get("scope") ?? "", provider.scopeSeparator),
  });
  // Not every provider reads a plus as a space.
  url.search = url.search.replaceAll("+", "%20");
  return url.href;
}
