// Auth.js's `jwt` and `session` callbacks, which build every session. The owner's, in lanyard.config.ts, run after them.

import { log } from "@/lib/platform/log/log";
import { findProvider } from "@/lib/providers/registry";
import { type FeatureKeys, sessionKeys } from "@/lib/sessions/feature-keys";
import type { SignedIn } from "@/lib/sessions/load";
import { type BaseSession, type BaseToken, shapeClaims } from "@/lib/sessions/shape";
import { expiryOf, hasIssuer, isDue, openToken } from "@/lib/tokens/accounts/grant";
import { watchRefreshes } from "@/lib/tokens/watch";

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

type Exposed = Pick<BaseToken, "accessToken" | "accessTokenExpires" | "tokenError">;

/** The token of the account that the session signed in with, if its provider has EXPOSE_TOKEN. */
const exposedToken = (signedIn: SignedIn): Promise<Exposed> => findToken(signedIn).catch(withoutKey);

async function findToken({ user, provider: providerId, grant }: SignedIn): Promise<Exposed> {
  const provider = findProvider(providerId);
  if (!provider?.exposeToken) return {};
  if (!grant || !hasIssuer(provider, grant)) return { tokenError: "not_connected" };

  // The session's statement has brought the token, so only one that is due costs another.
  const accessToken = !grant.deadAt && !isDue(grant) && openToken(grant, "access_token");
  if (accessToken) return { accessToken, accessTokenExpires: expiryOf(grant)?.toISOString() ?? null };

  const { getAccessToken } = await import("@/lib/tokens/access-token"); // Most reads never need the code that refreshes.
  const token = await getAccessToken(user.id, provider.id, { accountId: grant.id });
  if (!token.ok) return token.error === "impersonating" ? {} : { tokenError: token.error };
  return { accessToken: token.accessToken, accessTokenExpires: token.expiresAt?.toISOString() ?? null };
}

/** A token under a missing key must not keep its user from every page. */
function withoutKey(cause: unknown): Exposed {
  if (!(cause instanceof Error && cause.name === "SealError")) throw cause;
  log.error({ cause }, "A session's token cannot be opened");
  return { tokenError: "provider_unavailable" };
}
