import type { OrganizationCheck } from "@/lib/api/caller";
import { clientIp } from "@/lib/http/client-ip";
import { refuse } from "@/lib/http/refusal";
import { checkMember } from "./check-member";
import type { Permission } from "./options";
import { can } from "./roles";
import { heldBy } from "./session";
import { afterCheck } from "./sso/check-grant";
import { hasSignInRules, holderMeetsRules } from "./sso/rules";
import { worksUnattended } from "./standing";

/** `checkMember` for `requireCaller`. A key or a token has the role that its holder has now. */
export const checkCaller: OrganizationCheck = async ({ caller, signedIn, ofFeatures }, wanted) => {
  const read = heldBy({ ofFeatures }).find(({ id, slug }) =>
    "id" in wanted ? id === wanted.id : slug === wanted.slug,
  );
  // An organization's key opens no other.
  if (caller.organization && caller.organization.id !== read?.id) return refuse("no_such_organization");
  const found = await afterCheck(read, caller.user.id);
  if (!found || found.standing === "suspended") return refuse("no_such_organization");
  const isOwnKey = "id" in wanted || caller.organization !== null;
  if (isOwnKey ? !worksUnattended(found) : found.standing !== "active") return refuse("organization_forbidden");
  const { id, slug, name, role } = found;
  const allowed = { ok: true, organization: { id, slug, name, role } } as const;
  if ("id" in wanted) return holderMeetsRules(found, wanted.holder) ? allowed : refuse("organization_forbidden");

  const permission = wanted.permission as Permission | undefined;
  if (signedIn) {
    const from = { page: new URL(wanted.request.url).pathname, ip: clientIp(wanted.request.headers) };
    const { kind } = await checkMember(signedIn, slug, permission, from);
    return kind === "allowed" ? allowed : refuse("organization_forbidden");
  }
  // Nobody knows how the holder of a user's key or token signed in. The organization's own keys were checked above.
  if (!isOwnKey && hasSignInRules(found)) return refuse("organization_forbidden");
  return permission === undefined || can(role, permission) ? allowed : refuse("organization_forbidden");
};
