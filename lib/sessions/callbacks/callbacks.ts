// Auth.js's `jwt` and `session` callbacks, which build every session. The owner's, in lanyard.config.ts, run after them.
import { type FeatureKeys, sessionKeys } from "@/lib/sessions/feature-keys";
import type { SignedIn } from "@/lib/sessions/load";
import { type BaseSession, type BaseToken, shapeClaims } from "@/lib/sessions/shape";
import { watchRefreshes } from "@/lib/tokens/watch";
import { exposedToken } from "./exposed-token";

/** Adds the user, the claims and the access token to what the owner's callback has stored. */
export async function jwt(signedIn: SignedIn): Promise<BaseToken> {
  watchRefreshes();
  const { user, stored } = signedIn;
  return {
    ...stored?.keys,
    sub: user.id,
    name: stored?.name && stored.name.instead === user.name ? stored.name.value : user.name,
    email: user.email,
    picture: user.image,
    roles: user.roles,
    provider: signedIn.provider,
    ...shapeClaims(signedIn.claims),
    ...Object.fromEntries((await sessionKeys()).map(({ name, show }) => [name, show(signedIn)])),
    ...(signedIn.impersonator ? { impersonator: { id: signedIn.impersonator.id } } : await exposedToken(signedIn)),
    expires: signedIn.expires.toISOString(),
  };
}

/** Shapes the token. The owner's keys stay on the server unless their own callback hands them on. */
export async function session(token: BaseToken): Promise<BaseSession> {
  const { sub, name, email, picture, roles, provider, claims, expires } = token;
  const { staleClaims, impersonator, accessToken, accessTokenExpires, tokenError } = token;
  return {
    user: { id: sub, name, email, image: picture, roles },
    provider,
    claims,
    ...(staleClaims && { staleClaims }),
    ...Object.fromEntries((await sessionKeys()).map(({ name }) => [name, token[name as keyof FeatureKeys]])),
    ...(impersonator && { impersonator }),
    ...(accessToken && { accessToken, accessTokenExpires }),
    ...(tokenError && { tokenError }),
    expires,
  };
}

/** These are read afresh each time, so they are never stored, and nor are the features'. `name` has a place of its own. */
export const OUR_KEYS: Record<Exclude<keyof BaseToken, keyof FeatureKeys>, true> = {
  sub: true,
  name: true,
  email: true,
  picture: true,
  roles: true,
  provider: true,
  claims: true,
  staleClaims: true,
  impersonator: true,
  accessToken: true,
  accessTokenExpires: true,
  tokenError: true,
  expires: true,
};
