import { randomInt } from "node:crypto";
import type { Json } from "./server";

/** Somebody with an account at a stand-in, in OpenID Connect's words. Each provider makes its own profile of them. */
export type Person = {
  sub: string;
  email?: string;
  email_verified?: boolean | string;
  name?: string;
  given_name?: string;
  family_name?: string;
  preferred_username?: string;
  picture?: string;
  locale?: string;
  groups?: string[] | string;
  /** Laid over the ID token alone. `undefined` removes a claim. */
  idToken?: Json;
  /** Laid over the userinfo or profile answer alone. */
  userinfo?: Json;
  /** The claims of an access token that is a JWT. */
  accessToken?: Json;
  [claim: string]: unknown;
};

/** A made-up person with a subject and an address of their own. The subject is digits, which suits every provider. */
export function makePerson(overrides: Partial<Person> = {}): Person {
  const sub = String(randomInt(1e11, 1e12));
  return {
    sub,
    email: `mira.${sub}@example.com`,
    email_verified: true,
    name: "Mira Holt",
    given_name: "Mira",
    family_name: "Holt",
    preferred_username: `mira${sub}`,
    picture: "https://images.example/mira.png",
    locale: "en-GB",
    ...overrides,
  };
}

export function claimsOf({
  idToken: _idToken,
  userinfo: _userinfo,
  accessToken: _accessToken,
  ...claims
}: Person): Json {
  return claims;
}

/** The subject as a JSON number, exact at any length. */
export function numericId({ sub }: Person) {
  return Number.isSafeInteger(Number(sub)) ? Number(sub) : BigInt(sub);
}

export const isVerified = (person: Person) => String(person.email_verified) === "true";

export const groupsOf = (person: Person) => [person.groups ?? []].flat();
