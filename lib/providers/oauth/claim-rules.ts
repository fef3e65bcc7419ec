import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { list } from "@/lib/platform/config/values";

export type ClaimMode = "sync" | "once" | "session";

/** A plain path is looked up in these. */
export type ProfileSource = "id_token" | "userinfo";
/** A path that starts with `$access_token.` or `$response.` is looked up there alone. */
export type GrantSource = "access_token" | "response";
export type ClaimSource = ProfileSource | GrantSource;

export const isInGrant = (source: ClaimSource) => source === "access_token" || source === "response";

export function sourceOfPath(path: string): GrantSource | undefined {
  return (["access_token", "response"] as const).find((source) => path.startsWith(`$${source}.`));
}

/** Whether any of these rules reads the access token or the token response. */
export const readsGrant = (rules: { path: string }[]) => rules.some(({ path }) => sourceOfPath(path));

/** Such as `refresh_token`, `accessToken` and `client_secret`, but not `token_type`. */
export const namesSecret = (field: string) => /(token|secret)s?$/i.test(field);

/** Takes what a profile has at `path`, or else at `otherPath`, as the claim `urn:<provider>:<name>`. */
export type ClaimRule = { name: string; path: string; otherPath?: string; mode: ClaimMode };

export type ProviderClaim = { name: string; value: Json; mode: ClaimMode; source: ClaimSource };

export function claim(name: string, path = name): ClaimRule {
  return { name, path, mode: "sync" };
}

export const usualClaims = [
  "name",
  "given_name",
  "family_name",
  "preferred_username",
  "picture",
  "locale",
  "email",
].map((name) => claim(name));

// A path may hold colons, as Cognito's and Zitadel's do. A name may not, so `mood:sesion` is an error.
const withMode = /^(?<name>[\w.-]+)(=(?<path>[^\s=]+))?:(?<mode>sync|once|session)$/;
const withoutMode = /^(?<name>[\w.-]+)(=(?<path>[^\s=]*[^\s=:]))?$/;

/** The setting `AUTH_<ID>_CLAIMS`. */
export const claimRules = list.transform((items, context) =>
  items.map((item): ClaimRule => {
    const tight = item.replace(/\s*([=:])\s*/g, "$1");
    const { name, path, mode = "sync" } = (withMode.exec(tight) ?? withoutMode.exec(tight))?.groups ?? {};
    const isToken = path && sourceOfPath(path) === "response" && path.split(".").some(namesSecret);
    if (name && !isToken) return { name, path: path ?? name, mode: mode as ClaimMode };
    const form = "Write name[=json.path][:mode], where the mode is sync, once or session.";
    context.addIssue(`has "${item}". ${isToken ? "A token cannot be a claim." : form}`);
    return z.NEVER;
  }),
);

/** A plain value as text, and anything else as nothing. `String()` throws on an object with a `toString` field. */
export function textOf(value: Json | undefined): string {
  return value === undefined || typeof value === "object" ? "" : String(value);
}

/** A key may itself hold dots, and the longest is tried first. Null counts as missing. */
export function valueAt(parent: Json | undefined, path: string): Json | undefined {
  if (typeof parent !== "object" || parent === null) return undefined;
  for (let end = path.length; end > 0; end = path.lastIndexOf(".", end - 1)) {
    const key = path.slice(0, end);
    const child = Object.hasOwn(parent, key) ? (parent as JsonObject)[key] : undefined;
    const value = end === path.length ? child : valueAt(child, path.slice(end + 1));
    if (value !== undefined && value !== null) return value;
  }
  return undefined;
}

/** The members of a set that is sent as an object, as Zitadel sends roles: `{ "editor": {…} }`. */
export function keysOf(value: Json | undefined): string[] {
  return isJsonObject(value) ? Object.keys(value).filter((key) => value[key] === true || isJsonObject(value[key])) : [];
}

/** OpenID Connect Core §5.6.2: a claim too long for the token is only named. Entra also says `hasgroups`. */
export function isOmitted(profile: JsonObject, path: string): boolean {
  return valueAt(profile, `_claim_names.${path}`) !== undefined || (path === "groups" && Boolean(profile.hasgroups));
}

export function claimName(providerId: string, name: string): string {
  return `urn:${providerId}:${name}`;
}

/** Userinfo is the fresher source, so it wins. A claim that the provider left out gives `<name>_omitted`. */
export function pickClaims(
  provider: { id: string; claims: ClaimRule[] },
  sources: Partial<Record<ClaimSource, JsonObject>>,
): ProviderClaim[] {
  return provider.claims.flatMap(({ name: shortName, path: fullPath, otherPath, mode }): ProviderClaim[] => {
    const only = sourceOfPath(fullPath);
    const order: ClaimSource[] = only ? [only] : ["userinfo", "id_token"];
    const path = only ? fullPath.slice(`$${only}.`.length) : fullPath;
    const name = claimName(provider.id, shortName);
    const omittedIn = order.find((each) => isOmitted(sources[each] ?? {}, path));
    for (const each of otherPath && !omittedIn ? [path, otherPath] : [path]) {
      for (const source of order) {
        const value = valueAt(sources[source], each);
        if (value !== undefined) return [{ name, value, mode, source }];
      }
    }
    if (!omittedIn) return [];
    return [{ name: `${name}_omitted`, value: true, mode: mode === "once" ? "sync" : mode, source: omittedIn }];
  });
}

export const isTrue = (value: Json | undefined) => value === true || value === "true";
