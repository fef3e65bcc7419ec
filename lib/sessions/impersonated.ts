import type { Json } from "@/lib/platform/config/types";
import { providerClaims } from "@/lib/sessions/claims/accounts";
import { freshValues, rolesOf } from "@/lib/sessions/claims/claims";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { relayedPicture } from "@/lib/users/relay-picture";
import { endImpersonations } from "./end-impersonation";
import type { SignedIn } from "./load";
import { isSecondFactorRequired } from "./second-factor-rule";
import type { SessionRow } from "./session-row";

// An impersonation is two columns of the administrator's own session. It has no row and no cookie of its own, so it
// ends with that session, and code that does not know the columns finds only the administrator.

type Holder = { claims: { name: string; value: unknown }[] | null };

/** Stale claims and those of every account count, since the user's next sign-in could make them hold. */
export function mayBeAdmin(user: Holder & { roles: string[]; accounts: Holder[] }): boolean {
  const claims = [user, ...user.accounts].flatMap((holder) => holder.claims ?? []);
  const mapped = claims.flatMap(({ name, value }) => rolesOf([], { [name]: value as Json }));
  return [...user.roles, ...mapped].includes(ADMIN);
}

/** The user's session as `admin` gets it. An impersonation that no longer holds is ended, and gives `admin` their own. */
export async function whileImpersonating(admin: SignedIn, row: SessionRow): Promise<SignedIn> {
  const impersonated = impersonatedSession(admin, row);
  if (!impersonated) await endImpersonations({ id: row.id, impersonatedUntil: row.impersonatedUntil });
  return impersonated ?? admin;
}

/** Null if the time is up, or either of the two has ceased to qualify. */
function impersonatedSession(admin: SignedIn, { impersonated, impersonatedUntil }: SessionRow): SignedIn | null {
  if (!impersonated || !impersonatedUntil || impersonatedUntil <= new Date()) return null;
  const { user, own } = impersonated;
  const [roles, accounts] = [user.roles ?? [], impersonated.accounts ?? []];
  if (!admin.user.roles.includes(ADMIN) || mayBeAdmin({ roles, accounts, claims: own })) return null;

  const all = [...providerClaims(accounts), ...(own ?? [])];
  const claims = [...new Map(all.map((claim) => [claim.name, claim])).values()];
  const allRoles = rolesOf(roles, freshValues(claims));
  // The administrator's second factor stands in for one that is required of the user.
  if (admin.secondFactor !== "given" && isSecondFactorRequired(impersonated, allRoles)) return null;
  return {
    id: `${admin.id}:${user.id}`,
    user: { ...user, image: relayedPicture(user), roles: allRoles },
    impersonator: { id: admin.user.id, until: impersonatedUntil },
    provider: "impersonation",
    accountId: null,
    // The user has never authenticated in it.
    authenticatedAt: new Date(0),
    secondFactor: impersonated.hasOwnFactor ? "unused" : "none",
    persistent: false,
    expires: impersonatedUntil < admin.expires ? impersonatedUntil : admin.expires,
    claims,
    ofFeatures: impersonated.ofFeatures,
    locale: admin.locale,
    grant: null,
  };
}
