// What a member may do to another. Nobody gives a role above their own, or touches a member who has one.

import { raw } from "@prisma/client/runtime/client";
import { type Result, refuse } from "@/lib/http/refusal";
import { parseEmailAddress } from "@/lib/mail/address";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { type By, changeOrganization, isImpersonated, lockOrganization } from "./change";
import { dropMember, findMember, setRole } from "./member-rows";
import { OWNER } from "./options";
import { findRole, isAbove, listRoles, type RoleName } from "./roles";
import { roleWithGroups } from "./sso/group-roles";
import { checkOwnersWayBack } from "./sso/way-back";
import { STANDING, type Standing, type SuspensionReason } from "./standing";

/** `isRaised` says that a group gives them a higher role, and that this one holds only once the group goes. */
export async function setMemberRole(
  organizationId: string,
  userId: string,
  typed: RoleName,
  by: By,
): Promise<Result<{ isRaised?: true }>> {
  const role = findRole(typed);
  if (!role) return refuse("no_such_role");
  return changeOrganization<{ isRaised?: true }>(organizationId, by, "members:manage", async (tx, acting) => {
    const member = await findMember(tx, acting.organization, userId);
    if (!member) return refuse("no_such_member");
    if (isAbove(role, acting.role)) return refuse("role_above_own");
    if (isAbove(member.role, acting.role)) return refuse("member_above_own");
    const wayBack = role !== OWNER && (await checkOwnersWayBack(tx, organizationId, userId));
    if (wayBack && !wayBack.ok) return wayBack;

    const raised = await roleWithGroups(tx, organizationId, userId, role);
    const changed = await setRole(tx, acting.organization, member, raised, by);
    if (!changed.ok) return changed;
    await tx.member.updateMany({
      where: { organizationId, userId },
      data: { givenRole: raised === role ? null : role },
    });
    return raised === role ? changed : { ok: true, isRaised: true };
  });
}

export function removeMember(organizationId: string, userId: string, by: By): Promise<Result> {
  if (userId === by.actor) return leave(organizationId, by);
  return changeOrganization(organizationId, by, "members:manage", async (tx, acting) => {
    const member = await findMember(tx, acting.organization, userId);
    if (!member) return refuse("no_such_member");
    if (isAbove(member.role, acting.role)) return refuse("member_above_own");
    const wayBack = await checkOwnersWayBack(tx, organizationId, userId);
    return wayBack.ok ? dropMember(tx, acting.organization, member, "removed", by) : wayBack;
  });
}

/** It needs no permission, so a suspended member can leave too. */
async function leave(organizationId: string, by: By): Promise<Result> {
  if (isImpersonated(by)) return refuse("impersonating");
  return db().$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${by.actor} FOR KEY SHARE`;
    const organization = await lockOrganization(tx, organizationId);
    if (!organization) return refuse("no_such_organization");
    const member = await findMember(tx, organization, by.actor);
    if (!member) return refuse("organization_forbidden");
    const wayBack = await checkOwnersWayBack(tx, organizationId, by.actor);
    return wayBack.ok ? dropMember(tx, organization, member, "left", by) : wayBack;
  });
}

/** Makes the member with this address an owner, and gives the owner who asks the next role down. */
export async function handOver(organizationId: string, typed: string, by: By): Promise<Result> {
  const email = parseEmailAddress(typed);
  if (!email) return refuse("invalid_email", { field: "email" });
  return changeOrganization(organizationId, by, undefined, async (tx, { organization, role }) => {
    if (role !== OWNER) return refuse("organization_forbidden");
    const heir = await findMemberByEmail(tx, organizationId, email);
    if (!heir || heir.userId === by.actor) return refuse("no_other_member", { field: "email" });
    if (heir.suspendedFor) return refuse("member_is_suspended", { field: "email" });
    const wayBack = await checkOwnersWayBack(tx, organizationId, by.actor, heir.userId);
    if (!wayBack.ok) return { ...wayBack, field: "email" };
    await setRole(tx, organization, heir, OWNER, by);
    return setRole(tx, organization, { userId: by.actor, role }, listRoles()[1] ?? OWNER, by);
  });
}

export function findMemberByEmail(tx: Transaction, organizationId: string, email: string) {
  return tx.member.findFirst({ where: { organizationId, user: { email } } });
}

export type ListedMember = {
  userId: string;
  role: string;
  /** Set while a group raises `role`. */
  givenRole: string | null;
  standing: Standing;
  suspendedFor: SuspensionReason | null;
  createdAt: Date;
  name: string | null;
  email: string | null;
  image: string | null;
};

const LISTED = raw(
  `m."userId", m.role, m."givenRole", ${STANDING} AS standing, m."suspendedFor", m."createdAt", u.name, u.email, u.image`,
);

/**
 * One page in the order of joining, or the one member who has `email`. `next` is the `after` of the following page.
 * It counts nothing, so a page costs the same in an organization of any size.
 */
export async function listMembers(
  organizationId: string,
  { after = "", email, limit = 50 }: { after?: string; email?: string; limit?: number } = {},
) {
  const [, time = 0, userId = ""] = /^(\d{1,13})-(.+)$/.exec(after) ?? [];
  const found = email
    ? await db().$queryRaw<ListedMember[]>`
      SELECT ${LISTED}
      FROM ${table("User")} u JOIN ${table("Member")} m ON m."userId" = u.id
      WHERE m."organizationId" = ${organizationId} AND u.email = ${parseEmailAddress(email) ?? ""}`
    : await db().$queryRaw<ListedMember[]>`
      SELECT ${LISTED} FROM (
        SELECT * FROM ${table("Member")}
        WHERE "organizationId" = ${organizationId} AND ("createdAt", "userId") > (${new Date(Number(time))}, ${userId})
        ORDER BY "createdAt", "userId" LIMIT ${limit + 1}
      ) m JOIN ${table("User")} u ON u.id = m."userId"
      ORDER BY m."createdAt", m."userId"`;
  const members = found.slice(0, limit);
  const last = found.length > limit ? members.at(-1) : undefined;
  return { members, next: last && `${last.createdAt.getTime()}-${last.userId}` };
}
