import { refuse } from "@/lib/http/refusal";
import type { Target, Targets } from "@/lib/users/invitations/targets";
import { targetOf } from "./audit";
import { lockOrganization } from "./change";
import { addMember, findMember } from "./member-rows";
import { findOrganization, type Organization, organizationHome } from "./membership";
import { organizationOptions } from "./options";
import { type Limits, limitsOf } from "./plans";
import { findRole, mayGive, roleName } from "./roles";

/** An organization as lib/users/invitations sees it. */
export function invitationTarget(organization: Organization): Target {
  const { id, slug, name } = organization;
  let limits: Limits | undefined;
  return {
    key: targetOf(organization),
    name,
    url: () => organizationHome(organization, "invitation_accepted"),
    details: { organization: slug },
    // Anybody can copy a name, but not a slug.
    title: (role, t) => t("organizations.invitation", { name, slug, role: roleName(role ?? "", t) }),
    lock: (tx) => lockOrganization(tx, id),
    async mayGive(tx, sender, offered) {
      const [member, role] = [await findMember(tx, organization, sender.id), findRole(offered)];
      return Boolean(member && !member.suspendedFor && role && mayGive(member.role, role));
    },
    async prepare() {
      limits = await limitsOf(organization);
    },
    async give(tx, userId, offered, ip) {
      const role = findRole(offered);
      if (!limits) throw new Error("`prepare` must run before `give`.");
      return role ? addMember(tx, id, { userId, role }, { actor: userId, ip }, limits) : refuse("invitation_gone");
    },
  };
}

export const invitationTargets: Targets = {
  async find(tx, id) {
    const organization = await findOrganization({ id }, tx);
    return organization ? invitationTarget(organization) : undefined;
  },
  joinClosedSite: () => organizationOptions().joinClosedSite,
};
