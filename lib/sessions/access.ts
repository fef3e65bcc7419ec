import { lanyardPath } from "@/lib/http/lanyard-path";
import { withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import type { ClaimName, Role } from "@/lib/platform/config/declared";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { type Claim, claimValues, freshValues, hasClaim, rolesOf } from "@/lib/sessions/claims/claims";
import { connectUrl, sealScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { audit } from "@/lib/users/audit/audit";
import type { SignedIn } from "./load";

export const RECENT_MINUTES = 10;

/** What a page or a route asks of a session. */
export type Needs = {
  role?: Role;
  /** A claim's name, or its name and a value that it must be or hold. */
  claim?: ClaimName | { name: ClaimName; value: Json };
  /** Authentication within the last ten minutes. */
  recent?: boolean;
  /** The user themselves, and no administrator who impersonates them. `recent` includes this. */
  inPerson?: boolean;
};

export type Access =
  { kind: "allowed"; signedIn: SignedIn } | { kind: "forbidden" } | { kind: "elsewhere"; url: string };

export function isRecent({
  authenticatedAt,
  impersonator,
}: Pick<SignedIn, "authenticatedAt" | "impersonator">): boolean {
  return !impersonator && Date.now() - authenticatedAt.getTime() < RECENT_MINUTES * 60_000;
}

/** `page` is where the visitor comes back to, once they have signed in, renewed a stale claim or confirmed that it is them. */
export async function checkAccess(
  signedIn: SignedIn | null,
  needs: Needs,
  page: string,
  visit: Visit,
): Promise<Access> {
  if (!signedIn) return { kind: "elsewhere", url: withReturnTo(lanyardPath("/sign-in"), page) };
  if (!meets(signedIn.user.roles, freshValues(signedIn.claims), needs)) {
    const { provider, stale } = findStaleObstacle(signedIn, needs) ?? {};
    if (provider && stale) {
      const asked = sealScopeRequest(signedIn.user.id, { provider, accountId: stale.accountId, claims: true });
      return { kind: "elsewhere", url: connectUrl(asked, page) };
    }
    const details = { page: page.replace(/\?.*/s, "").slice(0, 200) };
    const who = { userId: signedIn.user.id, actor: signedIn.impersonator?.id };
    await audit({ type: "access_denied", ...who, method: signedIn.provider, ip: visit.ip, details });
    return { kind: "forbidden" };
  }
  if ((needs.recent && !isRecent(signedIn)) || (needs.inPerson && signedIn.impersonator)) {
    return { kind: "elsewhere", url: withReturnTo(lanyardPath("/confirm"), page) };
  }
  return { kind: "allowed", signedIn };
}

function meets(roles: string[], claims: JsonObject, { role, claim }: Needs): boolean {
  if (role !== undefined && !roles.includes(role)) return false;
  if (claim === undefined) return true;
  return typeof claim === "string" ? hasClaim(claims, claim) : hasClaim(claims, claim.name, claim.value ?? null);
}

/** A stale claim to renew, if staleness is all that keeps the visitor out and its provider is there to be asked. */
function findStaleObstacle({ user, claims }: SignedIn, { role, claim }: Needs): Claim | undefined {
  const having = (...reasons: string[]) => claims.filter(({ stale }) => stale && reasons.includes(stale.reason));
  // Where either would do, one that a visit to the provider can renew goes before one whose account must be linked anew.
  const candidates = [...having("too_old", "grant_dead"), ...having("issuer_changed")];
  const obstacles = [{ role }, { claim }]
    .filter((need) => !meets(user.roles, freshValues(claims), need))
    .map((need) =>
      candidates.find((candidate) => {
        const values = claimValues([candidate]);
        return meets(rolesOf([], values), values, need);
      }),
    );
  return obstacles.includes(undefined) ? undefined : obstacles[0];
}
