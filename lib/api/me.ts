import { publicClaims } from "@/lib/sessions/claims/claims";
import type { Caller } from "./caller";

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
