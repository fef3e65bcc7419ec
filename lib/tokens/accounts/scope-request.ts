import { lanyardPath } from "@/lib/http/lanyard-path";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import { seal, unsealJson } from "@/lib/platform/crypto/seal";

/** What a page wants of a provider. It travels sealed, so that no link can add a scope that the app never asks for. */
export type ScopeRequest = {
  provider: string;
  scopes?: string[];
  accountId?: string;
  /** It wants the account's stale claims read again, and no token. */
  claims?: boolean;
};

const placeOf = (userId: string) => ({ table: "url", column: "demand", id: userId });

export function sealScopeRequest(userId: string, asked: ScopeRequest): string {
  return seal(JSON.stringify(asked), placeOf(userId));
}

/** Undefined if it was changed, or made for another user. */
export function openScopeRequest(userId: string, sealed?: string): ScopeRequest | undefined {
  return unsealJson(sealed, placeOf(userId));
}

export function connectUrl(sealedRequest: string, returnTo: string): string {
  return withQuery(withReturnTo(lanyardPath("/connect"), returnTo), { demand: sealedRequest });
}
