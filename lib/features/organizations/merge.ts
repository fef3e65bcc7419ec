// What becomes of memberships, removals and shared grants when two users are merged.

import type { Member } from "#prisma-client";
import { type Result, refuse } from "@/lib/http/refusal";
import { emit } from "@/lib/jobs/events/emit";
import type { Transaction } from "@/lib/platform/db/client";
import type { Merge, MergePart } from "@/lib/users/merge/part";
import { auditOrganization } from "./audit";
import { lockOrganization } from "./change";
import { findMember, setRole } from "./member-rows";
import type { Organization } from "./membership";
import type { OrganizationRole } from "./options";
import { completeRemovals, wasRemoved } from "./removals";
import { isAbove } from "./roles";

/** An organization's log does not name the site's administrators. */
const SYSTEM = { actor: "system" };

export const userMerge: MergePart = {
  references: ["Member.userId", "ScimUser.userId", "SharedGrant.userId"],

  async move(tx, merge) {
    const { from, into } = merge;
    const memberships = await tx.member.findMany({
      where: { userId: { in: [from.id, into.id] } },
      distinct: "organizationId",
      orderBy: { organizationId: "asc" },
    });
    let members = 0;
    for (const { organizationId } of memberships) {
      const organization = await lockOrganization(tx, organizationId);
      if (!organization) continue;
      const [other, kept] = [await findMember(tx, organization, from.id), await findMember(tx, organization, into.id)];
      const check = await checkStanding(tx, organizationId, merge, other, kept);
      if (!check.ok) return check;
      if (!other) continue;
      await moveMember(tx, organization, other, kept, into.id);
      members++;
    }
    const entries = await moveEntries(tx, merge);
    if (!entries.ok) return entries;
    await copyRemovals(tx, merge);
    await tx.scimToken.updateMany({ where: { createdBy: from.id }, data: { createdBy: into.id } });
    const grants = await tx.sharedGrant.updateMany({ where: { userId: from.id }, data: { userId: into.id } });
    return { ok: true, moved: { Member: members, SharedGrant: grants.count } };
  },
};

/** One user's membership must not undo what the organization has decided about the other. */
async function checkStanding(
  tx: Transaction,
  organizationId: string,
  { from, into, provedAccountId }: Merge,
  other: Member | null,
  kept: Member | null,
): Promise<Result> {
  if (other && kept) return other.suspendedFor || kept.suspendedFor ? refuse("merge_standing") : { ok: true };
  const isLifted = provedAccountId && (await wasRemoved(tx, organizationId, other ? into.id : from.id));
  return isLifted ? refuse("merge_standing") : { ok: true };
}

/** The old row stays until its user goes, since the app's own rows may still refer to it. */
async function moveMember(
  tx: Transaction,
  organization: Organization,
  other: Member,
  kept: Member | null,
  userId: string,
): Promise<void> {
  const role = other.role as OrganizationRole;
  await emit(tx, "memberRemoved", other.userId, { organization, role, reason: "merged" });
  if (!kept) {
    await tx.member.create({ data: { ...other, userId } });
    await auditOrganization(organization, { type: "member_added", userId, ...SYSTEM, details: { role } }, tx);
    return emit(tx, "memberAdded", userId, { organization, role });
  }
  const higher = (one: string, two: string) => (isAbove(two, one) ? two : one);
  const best = higher(kept.role, role) as OrganizationRole;
  await setRole(tx, organization, kept, best, SYSTEM);
  // A role that only a group gave must still end with that group.
  const given = higher(kept.givenRole ?? kept.role, other.givenRole ?? role);
  const where = { organizationId: organization.id, userId };
  await tx.member.updateMany({ where, data: { givenRole: given === best ? null : given } });
}

/** A directory has one entry for a user. Dropping either of two, or one that keeps somebody out, would overrule it. */
async function moveEntries(tx: Transaction, { from, into }: Merge): Promise<Result> {
  for (const { organizationId, active } of await tx.scimUser.findMany({ where: { userId: from.id } })) {
    const hasOwn = (await tx.scimUser.count({ where: { organizationId, userId: into.id } })) > 0;
    if (hasOwn || !active) return refuse("merge_directory");
  }
  await tx.scimUser.updateMany({ where: { userId: from.id }, data: { userId: into.id } });
  return { ok: true };
}

async function copyRemovals(tx: Transaction, { from, into }: Merge): Promise<void> {
  await completeRemovals(tx, from.id);
  const removals = await tx.removedMember.findMany({ where: { userId: from.id } });
  await tx.removedMember.createMany({
    data: removals.map((removal) => ({ ...removal, userId: into.id })),
    skipDuplicates: true,
  });
}
