import type { SignedIn } from "@/lib/sessions/load";
import type { ScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { getAccessToken } from "./access-token";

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
