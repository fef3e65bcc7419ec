import { isServerOnly, publicClaims, rolesOf } from "@/lib/sessions/claims/claims";
import { shapeClaims } from "@/lib/sessions/shape";
import type { Caller, Identified } from "./caller";

/** What GET /api/me gives. */
export function meOf({ caller, signedIn, bearer }: Identified) {
  const { user, impersonator } = caller;
  if (signedIn) {
    const shown = signedIn.claims.filter(({ name, value }) => !isServerOnly(name, value));
    return { user, provider: signedIn.provider, ...shapeClaims(shown), ...(impersonator && { impersonator }) };
  }
  if (!bearer) return meOfCaller(caller);
  const claims = publicClaims({ ...caller.claims, ...bearer.ownClaims });
  return { user: { ...user, roles: rolesOf(user.roles, claims) }, provider: bearer.provider, claims };
}

/** What a key or an app may learn of its user: the id, and whatever its scopes add. */
export function meOfCaller({ user, claims, scopes, organization }: Caller) {
  const has = (scope: string) => scopes.includes(scope);
  return {
    user: {
      id: user.id,
      ...(has("profile") && { name: user.name, image: user.image }),
      ...(has("email") && { email: user.email }),
      ...(has("roles") && { roles: user.roles }),
    },
    claims: has("claims") ? publicClaims(claims) : {},
    scopes,
    ...(organization && { organization }),
  };
}
