// What an organization asks of a session. These rules close its own pages, and no other part of the site.

import type { Holder } from "@/lib/api/bearer-token";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { withReturnTo } from "@/lib/http/urls";
import type { SignedIn } from "@/lib/sessions/load";
import { providerFactorCounts } from "@/lib/sessions/second-factor-rule";
import { organizationUrl } from "../membership";
import type { Permission } from "../options";
import type { Held } from "../standing";

export type SignInRules = { requiresProvider: boolean; requiresSecondFactor: boolean };

/** What the session's statement brings of each organization. */
export type Ruled = SignInRules & { slug: string; connectionId: string | null };

export const hasSignInRules = (rules: SignInRules) => rules.requiresProvider || rules.requiresSecondFactor;

/** A limited session opens only the organization whose provider it came from. */
export const isInReach = ({ limited, provider }: SignedIn, { connectionId }: Ruled) =>
  !limited || provider === connectionId;

export const isMending = ({ mayMend }: Held, permission?: Permission) => mayMend && permission === "sso:manage";

/** `second_factor_unused` is a session from before its user had one. */
export type UnmetRule = "suspended" | "lapsed" | "provider" | "second_factor" | "second_factor_unused";

export async function findUnmetRule(
  signedIn: SignedIn,
  organization: Held,
  permission?: Permission,
): Promise<UnmetRule | undefined> {
  const { standing } = organization;
  if (standing !== "active" && !isMending(organization, permission)) {
    return standing === "suspended" ? "suspended" : "lapsed";
  }
  const isByProvider = signedIn.accountId !== null && signedIn.provider === organization.connectionId;
  // The settings of single sign-on stay open without the provider: they are the way back in when it is broken.
  if (organization.requiresProvider && !isByProvider && permission !== "sso:manage") return "provider";
  if (!organization.requiresSecondFactor || signedIn.secondFactor === "given") return undefined;
  return signedIn.secondFactor === "none" ? "second_factor" : "second_factor_unused";
}

/** The same rules for one of the organization's keys, which may be older than they are. */
export function holderMeetsRules(organization: Ruled, holder?: Holder | null): boolean {
  const provider = holder?.provider ?? "";
  if (organization.requiresProvider && provider !== organization.connectionId) return false;
  if (!organization.requiresSecondFactor) return true;
  return holder?.hasSecondFactor || providerFactorCounts({ ...holder, provider });
}

/** Where a member must go before `page`, if anywhere. */
export async function findDetour(signedIn: SignedIn, organization: Held, page: string, permission?: Permission) {
  if (!isInReach(signedIn, organization)) return withReturnTo(lanyardPath("/confirm"), page);
  const unmet = await findUnmetRule(signedIn, organization, permission);
  return unmet && withReturnTo(organizationUrl(organization.slug, "/sign-in"), page);
}
