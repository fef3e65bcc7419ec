import { log } from "@/lib/platform/log/log";
import { findProvider } from "@/lib/providers/registry";
import type { SignedIn } from "@/lib/sessions/load";
import type { BaseToken } from "@/lib/sessions/shape";
import { getAccessToken } from "@/lib/tokens/access-token";
import { expiryOf, hasIssuer, isDue, openToken } from "@/lib/tokens/accounts/grant";

type Exposed = Pick<BaseToken, "accessToken" | "accessTokenExpires" | "tokenError">;

/** The token of the account that the session signed in with, if its provider has EXPOSE_TOKEN. */
export const exposedToken = (signedIn: SignedIn): Promise<Exposed> => findToken(signedIn).catch(withoutKey);

async function findToken({ user, provider: providerId, grant }: SignedIn): Promise<Exposed> {
  const provider = findProvider(providerId);
  if (!provider?.exposeToken) return {};
  if (!grant || !hasIssuer(provider, grant)) return { tokenError: "not_connected" };

  // The session's statement has brought the token, so only one that is due costs another.
  const accessToken = !grant.deadAt && !isDue(grant) && openToken(grant, "access_token");
  if (accessToken) return { accessToken, accessTokenExpires: expiryOf(grant)?.toISOString() ?? null };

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
