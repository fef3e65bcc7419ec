// Who is a member, and in which role. Each write brings its audit event, its event and its consequences. None asks who may do it.

import { type Result, refuse } from "@/lib/http/refusal";
import { emit } from "@/lib/jobs/events/emit";
import { afterCommit } from "@/lib/platform/db/after-commit";
import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { auditOrganization, targetOf } from "./audit";
import { type By, lockOrganization } from "./change";
import { afterLeaving, afterRoleChange } from "./consequences";
import { directoryEntry } from "./directory-entry";
import type { LeavingReason } from "./events";
import type { Organization } from "./membership";
import { type OrganizationRole, OWNER } from "./options";
import { checkSeat, type Limits, organizationsPerUser, reportFull } from "./plans";
import { forgetRemoval, rememberRemoval } from "./removals";

export type MemberRow = { userId: string; role: string };

export function findMember(tx: Transaction, { id }: { id: string }, userId: string) {
  return tx.member.findUnique({ where: { organizationId_userId: { organizationId: id, userId } } });
}

/** Locks the user, so that two requests cannot both take their last place. */
export async function checkRoomInUser(tx: Transaction, userId: string): Promise<Result> {
  const found = await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${userId} FOR NO KEY UPDATE`;
  if (found === 0) return refuse("no_such_user");
  const isFull = (await tx.member.count({ where: { userId } })) >= organizationsPerUser();
  return isFull ? refuse("too_many_organizations") : { ok: true };
}

/** Takes the locks that it needs. One who is a member already keeps their role. No `limits` apply to the first owner. */
export async function addMember(
  tx: Transaction,
  organizationId: string,
  { userId, role }: { userId: string; role: OrganizationRole },
  by: By,
  limits: Limits | null,
): Promise<Result> {
  const inUser = await checkRoomInUser(tx, userId);
  const organization = await lockOrganization(tx, organizationId);
  if (!organization) return refuse("no_such_organization");
  if (await findMember(tx, organization, userId)) return { ok: true };
  if (!inUser.ok) return inUser;
  const { email } = await tx.user.findUniqueOrThrow({ where: { id: userId }, select: { email: true } });
  const seat = limits && (await checkSeat(tx, organizationId, limits, email));
  if (seat && !seat.ok) {
    await afterCommit(tx, () => reportFull(organization));
    return seat;
  }

  const entry = await directoryEntry(tx, organizationId, userId);
  if (entry && !entry.active) return refuse("directory_deactivated");

  await tx.member.create({ data: { organizationId, userId, role } });
  await forgetRemoval(tx, organizationId, userId);
  await dropInvitationOf(tx, organization, userId);
  await auditOrganization(organization, { type: "member_added", userId, ...by, details: { role } }, tx);
  await emit(tx, "memberAdded", userId, { organization, role });
  return { ok: true };
}

/** A suspended owner cannot take over. */
export async function isLastOwner(tx: Transaction, { id }: { id: string }, { userId, role }: MemberRow) {
  if (role !== OWNER) return false;
  const where = { organizationId: id, role: OWNER, suspendedFor: null, userId: { not: userId } };
  return !(await tx.member.findFirst({ where }));
}

/** The caller holds the organization's lock. */
export async function setRole(
  tx: Transaction,
  organization: Organization,
  member: MemberRow,
  role: OrganizationRole,
  by: By,
): Promise<Result> {
  if (member.role === role) return { ok: true };
  if (await isLastOwner(tx, organization, member)) return refuse("last_owner");
  const { userId } = member;
  await tx.member.updateMany({ where: { organizationId: organization.id, userId }, data: { role } });
  await afterRoleChange(tx, organization, userId);
  const details = { role, from: member.role };
  await auditOrganization(organization, { type: "member_role_changed", userId, ...by, details }, tx);
  await emit(tx, "memberRoleChanged", userId, { organization, role, previousRole: member.role as OrganizationRole });
  return { ok: true };
}

/** The caller holds the organization's lock. */
export async function dropMember(
  tx: Transaction,
  organization: Organization,
  member: MemberRow,
  reason: LeavingReason,
  by: By,
): Promise<Result> {
  const { userId, role } = member;
  if (reason !== "user_deleted") {
    if (await isLastOwner(tx, organization, member)) return refuse("last_owner");
    await rememberRemoval(tx, organization.id, userId);
  }
  await tx.member.deleteMany({ where: { organizationId: organization.id, userId } });
  await dropInvitationOf(tx, organization, userId);
  await afterLeaving(tx, organization, userId);
  const type = reason === "left" ? "member_left" : "member_removed";
  await auditOrganization(organization, { type, userId, ...by, details: { role } }, tx);
  await emit(tx, "memberRemoved", userId, { organization, role: role as OrganizationRole, reason });
  return { ok: true };
}

/** A member needs none, and one who is removed must not come back by it. */
async function dropInvitationOf(tx: Transaction, organization: Organization, userId: string): Promise<void> {
  const { email } = await tx.user.findUniqueOrThrow({ where: { id: userId }, select: { email: true } });
  if (email) await tx.invitation.deleteMany({ where: { email, target: targetOf(organization) } });
}
