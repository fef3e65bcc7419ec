import { isDeepStrictEqual } from "node:util";
import { config } from "@/lib/platform/config/config";
import type { ClaimName, Claims } from "@/lib/platform/config/declared";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { type ClaimMode, claimName, keysOf } from "@/lib/providers/oauth/claim-rules";
import { isSecret } from "./secrets";

/** A claim, and where it came from. */
export type Claim = {
  name: string;
  value: Json;
  /** Null for one of the app's own. */
  provider: string | null;
  /** `app` for one from `setClaim`. */
  mode: ClaimMode | "app";
  /** When its value last changed, in ISO 8601. */
  updatedAt: string;
  /** Set while its provider has not confirmed it. The profile then shows it, but it decides nothing. */
  stale?: Staleness;
};

export type Staleness = {
  accountId: string;
  reason: "too_old" | "grant_dead" | "issuer_changed" | "unknown_provider";
};

/** Of two claims with one name, the later wins. */
export function claimValues(claims: { name: string; value: Json }[]): JsonObject {
  return Object.fromEntries(claims.map(({ name, value }) => [name, value]));
}

/** The same, of the claims that may decide access. */
export function freshValues(claims: Pick<Claim, "name" | "value" | "stale">[]): JsonObject {
  return claimValues(claims.filter(({ stale }) => !stale));
}

const FOR_GREETINGS = ["name", "given_name", "family_name", "picture", "locale"];

/** What a session holds: the claims that may decide access, and the stale ones that only greet. */
export function sessionValues(claims: Claim[]): JsonObject {
  const greets = ({ name, provider }: Claim) =>
    provider && FOR_GREETINGS.some((each) => name === claimName(provider, each));
  return claimValues(claims.filter((claim) => !claim.stale || greets(claim)));
}

/** A session's claims, without even the stale name, picture and locale. */
export function freshClaims({ claims, staleClaims = [] }: { claims: JsonObject; staleClaims?: string[] }): Claims {
  return Object.fromEntries(Object.entries(claims).filter(([name]) => !staleClaims.includes(name)));
}

export function staleNames(claims: Claim[]): string[] {
  return claims.filter(({ stale }) => stale).map(({ name }) => name);
}

/** A claim as a list. A provider may send a list of one as a plain value. */
export function claimList(claims: JsonObject, name: ClaimName): Json[] {
  const value = Object.hasOwn(claims, name) ? claims[name] : undefined;
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

/**
 * Whether the claim is `value`, is a list that holds it, or is an object that has it as a key. With no value, whether
 * it says anything but false.
 */
export function hasClaim(claims: JsonObject, name: ClaimName, value?: Json): boolean {
  const items = claimList(claims, name);
  if (value === undefined) return items.some((item) => item !== false);
  return [...items, ...keysOf(claims[name])].some((item) => isDeepStrictEqual(item, value));
}

/** Mapped roles are never stored, so they go the moment that their claim or their rule does. */
export function rolesOf(given: string[], claims: JsonObject): string[] {
  const mapped = config()
    .roles.filter(({ claim, value }) => hasClaim(claims, claim, value))
    .map(({ role }) => role);
  return [...new Set([...given, ...mapped])];
}

/** A secret is, whether or not the configuration lists it. */
export function isServerOnly(name: string, value?: unknown): boolean {
  return config().serverOnlyClaims.some((each) => each === name) || isSecret(name, value);
}

export function publicClaims(claims: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(claims).filter(([name, value]) => !isServerOnly(name, value)));
}
