import type { Account } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import type { AuthorizationRequest } from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { loadProvider } from "@/lib/providers/supplied";
import type { SignedIn } from "@/lib/sessions/load";
import { hasIssuer, scopesOf, stateOf } from "@/lib/tokens/accounts/grant";
import { connectUrl, type ScopeRequest, sealScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { scopesToKeep } from "@/lib/tokens/accounts/scopes";
import { type AccessToken, getAccessToken, type TokenOptions } from "./access-token";

export type RequiredToken = ({ ok: true } & AccessToken) | { ok: false; error: "provider_unavailable" };

/** A token, or the URL of the page where the visitor can give it. No visit to the provider would mend an outage. */
export async function tokenOrConnectUrl(
  visitor: { user: { id: string }; provider: string; accountId: string | null },
  providerId: string,
  options: TokenOptions,
  returnTo: string,
): Promise<RequiredToken | string> {
  const provider = (await loadProvider(providerId))?.id;
  if (!provider) throw new Error(`A page needs the provider "${providerId}", which is not set up.`);
  const accountId = options.accountId ?? (visitor.provider === provider ? visitor.accountId : null) ?? undefined;
  const token = await getAccessToken(visitor.user.id, provider, { ...options, accountId });
  if (token.ok) return token;
  if (token.error === "provider_unavailable") return { ok: false, error: token.error };
  return connectUrl(sealScopeRequest(visitor.user.id, { provider, scopes: options.scopes, accountId }), returnTo);
}

/** Asks again for all that the account has, since the new grant replaces the old. */
export function connectRequest(
  provider: Provider,
  account: Account | undefined,
  scopes: string[] = [],
): AuthorizationRequest {
  return {
    prompt: provider.consentParams && "consent",
    scopes: [...scopesToKeep(provider, account ? scopesOf(account) : []), ...scopes],
    loginHint: account?.label ?? undefined,
  };
}

/** The user's accounts that a reconnect would mend. */
export async function accountsToReconnect(userId: string): Promise<Account[]> {
  const accounts = await db()
    .user.findUnique({ where: { id: userId } })
    .accounts({ orderBy: { createdAt: "asc" } });
  const dead = (accounts ?? []).filter((account) => stateOf(account) === "reconnect_required");
  const providers = await Promise.all(dead.map((account) => loadProvider(account.provider)));
  return dead.filter((account, index) => providers[index] && hasIssuer(providers[index], account));
}

/** What keeps a request from being met. With nothing, or nothing that a visit to the provider would mend, /connect sends the visitor back. */
export async function findLack({ user, claims }: SignedIn, asked: ScopeRequest) {
  if (asked.claims) {
    // The guard looks at the same claims, so the two never send a visitor back and forth.
    const stale = claims.find((claim) => claim.stale?.accountId === asked.accountId)?.stale;
    return stale && (stale.reason === "issuer_changed" ? "issuer_changed" : "stale_claims");
  }
  const token = await getAccessToken(user.id, asked.provider, asked);
  return token.ok || token.error === "provider_unavailable" || token.error === "impersonating"
    ? undefined
    : token.error;
}
