import { hashToken } from "@/lib/platform/crypto/random";
import type { Login, Person } from "./person";

// A part is something that a user can gain in the old app, and lose here. Each is brought once and never again.

/** The person with only the parts that are not among `known`, and the names of those parts. */
export function newParts(person: Person, known: string[]): { person: Person; parts: string[] } {
  const seen = new Set(known);
  const parts: string[] = [];
  function isNew(...name: string[]): boolean {
    // A hash, because the row outlives the user.
    const part = hashToken(JSON.stringify([person.id, ...name])).slice(0, 12);
    if (seen.has(part)) return false;
    seen.add(part);
    parts.push(part);
    return true;
  }

  const logins: Login[] = [];
  const gains: Login[] = [];
  for (const login of person.logins) {
    const id = [login.provider, login.subject];
    const tokens = login.tokens && isNew("tokens", ...id) ? login.tokens : undefined;
    const claims = login.claims.filter(({ name }) => isNew("login claim", ...id, name));
    if (isNew("login", ...id)) logins.push(login);
    else if (tokens || claims.length > 0) gains.push({ ...login, tokens, claims });
  }

  const { passwordHash, authenticatorApp, lockedUntil } = person;
  return {
    parts,
    person: {
      ...person,
      passwordHash: passwordHash && isNew("password") ? passwordHash : undefined,
      authenticatorApp: authenticatorApp && isNew("authenticator") ? authenticatorApp : undefined,
      needsSecondFactor: person.needsSecondFactor && isNew("needs second factor"),
      lockedUntil: lockedUntil && isNew("lock", lockedUntil.toISOString()) ? lockedUntil : undefined,
      roles: person.roles.filter((role) => isNew("role", role)),
      claims: person.claims.filter(({ name }) => isNew("claim", name)),
      logins,
      gains,
      memberships: person.memberships.filter(({ organization }) => isNew("membership", organization.id)),
      passkeys: person.passkeys.filter(({ id }) => isNew("passkey", id.toString("base64url"))),
    },
  };
}
