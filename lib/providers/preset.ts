// An Auth.js provider, from `providers` or `presets` in lanyard.config.ts, as a descriptor.

import * as z from "zod";
import type { LanyardConfig } from "@/lib/platform/config/types";
import type { Descriptor, ReadSetting } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import { providerUrl } from "@/lib/providers/oauth/provider-url";
import { splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { type AuthJsConfig, plainId } from "./authjs-entry";
import { sharedSecret } from "./client-auth";
import { joinEndpoint, type MergedPreset, withParams } from "./preset-endpoint";
import { openIdProfile, plainProfile } from "./preset-profile";
import { clientAuthOf, sendOf } from "./preset-requests";

export type Preset = NonNullable<LanyardConfig["presets"]>[number];

/** The key that lists it. `presets` never changes an account's subject or adds a scope to those that it names. */
export type ListedIn = "providers" | "presets";

const USUAL_SCOPE = "openid profile email";

export function presetId(preset: Preset): string {
  const { id, options } = preset({ issuer: "https://issuer.invalid" });
  return plainId(options?.id ?? id);
}

/** Undefined if it names no usable endpoints, which most often means that it wants an issuer. */
export function describePreset(preset: Preset, read: ReadSetting, key: ListedIn = "presets"): Descriptor | undefined {
  const issuer = read("ISSUER", providerUrl);
  const client = { clientId: read("ID", z.string()), clientSecret: sharedSecret(read) };
  const given = { ...client, ...(issuer && { issuer }) };
  const own = preset(given);
  const merged = merge(own, key);
  merged.clientId ??= client.clientId;
  merged.clientSecret ??= client.clientSecret;
  // A provider that is called already has not seen the setting.
  if (key === "providers") merged.issuer = (own.options ?? own).issuer ?? issuer ?? merged.issuer;
  if (key === "providers" && hasGap(merged)) return undefined;

  const isOpenId = merged.type === "oidc";
  const { scope = isOpenId || key === "providers" ? USUAL_SCOPE : "", ...params } = merged.authorization.params;
  const checks: string[] = merged.checks ?? ["pkce"];
  const kind = isOpenId ? openId(merged, key) : plainOAuth(merged, key);
  return (
    kind && {
      name: merged.name,
      scopes: splitScopes(scope),
      ...(/^[^\s,]+(,[^\s,]+)+$/.test(scope) && { scopeSeparator: "," }),
      authorizationParams: params,
      pkce: checks.includes("pkce") ? undefined : false,
      clientAuth: clientAuthOf(merged),
      fetch: sendOf(merged, kind.issuer),
      ...kind,
    }
  );
}

/** Lays the owner's options over the provider's own. */
function merge({ options = {}, ...own }: AuthJsConfig, key: ListedIn): MergedPreset {
  const set = Reflect.ownKeys(options).map((name) => [name, Reflect.get(options, name)]);
  const endpoint = (name: "authorization" | "token" | "userinfo") =>
    // In Auth.js, a URL replaces the whole endpoint.
    joinEndpoint(key === "providers" && typeof options[name] === "string" ? undefined : own[name], options[name]);
  return {
    ...own,
    ...Object.fromEntries(set.filter(([, value]) => value !== undefined)),
    client: { ...own.client, ...options.client },
    authorization: endpoint("authorization"),
    token: endpoint("token"),
    userinfo: endpoint("userinfo"),
  };
}

const isUsable = (url: unknown): url is string => providerUrl.safeParse(url).success;

/** A missing option leaves "undefined" in a URL, and Bungie's has a placeholder. */
function hasGap({ issuer, authorization, token, userinfo }: MergedPreset): boolean {
  return /\bundefined\b|%7B/.test([issuer, authorization.url, token.url, !userinfo.request && userinfo.url].join());
}

function openId(preset: MergedPreset, key: ListedIn) {
  const { wellKnown, authorization, token, userinfo, jwks_endpoint: jwks_uri } = preset;
  const issuer = preset.issuer ?? wellKnown?.replace(/\/\.well-known\/.*/, "");
  if (!isUsable(issuer)) return undefined;

  const named = {
    authorization_endpoint: authorization.url,
    token_endpoint: withParams(token),
    // Auth.js calls this one only for `idToken: false`, so otherwise it need not be a true userinfo endpoint.
    userinfo_endpoint: preset.idToken === false ? withParams(userinfo) : undefined,
    jwks_uri,
  };
  const endpoints = Object.fromEntries(Object.entries(named).filter(([, url]) => isUsable(url)));
  const { authorization_endpoint, token_endpoint } = endpoints;
  const isElsewhere = isUsable(wellKnown) && wellKnown !== `${plainIssuer(issuer)}/.well-known/openid-configuration`;
  return {
    issuer,
    endpoints: { ...endpoints, ...(preset.idToken === true && key === "providers" && { userinfo_endpoint: null }) },
    ...(isElsewhere && { discovery: { url: wellKnown } }),
    ...(endpoints.jwks_uri &&
      authorization_endpoint &&
      token_endpoint && { metadata: { issuer, ...endpoints, authorization_endpoint, token_endpoint } }),
    ...(preset.client?.id_token_signed_response_alg === "HS256" && { signsWithSecret: true as const }),
    ...openIdProfile(preset, key),
  } satisfies Partial<Descriptor>;
}

function plainOAuth(preset: MergedPreset, key: ListedIn) {
  const { authorization, token, userinfo } = preset;
  // Auth.js discovers the endpoints of a plain provider too, and reads its profile from userinfo.
  if (!authorization.url && !token.url && key === "providers") return openId({ ...preset, idToken: false }, key);

  const token_endpoint = withParams(token);
  if (!isUsable(authorization.url) || !isUsable(token_endpoint)) return undefined;
  if (!isUsable(userinfo.url) && !userinfo.request) return undefined;
  const issuer = preset.issuer ?? new URL(authorization.url).origin;
  return {
    issuer,
    metadata: { issuer, authorization_endpoint: authorization.url, token_endpoint, userinfo_endpoint: userinfo.url },
    ...plainProfile(preset),
  } satisfies Partial<Descriptor>;
}
