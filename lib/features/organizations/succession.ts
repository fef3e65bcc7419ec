// An organization keeps an owner when a user is deleted, or disabled at its provider.

import { refuse } from "@/lib/http/refusal";
import { notify } from "@/lib/jobs/events/notify";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import type { Feature } from "@/lib/platform/features";
import { lockOrganization } from "./change";
import { dropMember, findMember, isLastOwner, type MemberRow, setRole } from "./member-rows";
import { ORGANIZATION, type Organization } from "./membership";
import { OWNER } from "./options";
import { dropOrganization } from "./organizations";
import { completeRemovals } from "./removals";
import { listRoles } from "./roles";
import { checkOwnersWayBack } from "./sso/way-back";

const SYSTEM = { actor: "system" };

/** The organizations that would have no owner without this user. In those that are `shared`, others are members. */
export async function findSolelyOwned(userId: string, tx: Transaction = db()) {
  const others = { userId: { not: userId } };
  const found = await tx.organization.findMany({
    where: { members: { some: { userId, role: OWNER }, none: { ...others, role: OWNER, suspendedFor: null } } },
    select: ORGANIZATION,
    orderBy: { name: "asc" },
  });
  const owned: (Organization & { shared: boolean })[] = [];
  for (const each of found) {
    const other = await tx.member.findFirst({ where: { organizationId: each.id, ...others } });
    // A suspended owner cannot hand over, so a successor is chosen for them.
    const isSuspended = (await findMember(tx, each, userId))?.suspendedFor;
    if (!other || !isSuspended) owned.push({ ...each, shared: other !== null });
  }
  return owned;
}

/** Always in the same order, so that two transactions cannot wait for each other. */
async function lockOrganizationsOf(tx: Transaction, userId: string): Promise<Organization[]> {
  return tx.$queryRaw<Organization[]>`
    SELECT id, slug, name FROM ${table("Organization")}
    WHERE id IN (SELECT "organizationId" FROM ${table("Member")} WHERE "userId" = ${userId})
    ORDER BY id FOR NO KEY UPDATE`;
}

/** A user chooses their own successor. An administrator or a command must be able to delete anybody. */
export const userDeletion: Feature["userDeletion"] = {
  async check(tx, userId, actor) {
    const organizations = await lockOrganizationsOf(tx, userId);
    if (actor !== userId) return { ok: true };
    for (const { id } of organizations) {
      const wayBack = await checkOwnersWayBack(tx, id, userId);
      if (!wayBack.ok) return wayBack;
    }
    const isNeeded = (await findSolelyOwned(userId, tx)).some(({ shared }) => shared);
    return isNeeded ? refuse("owns_organization") : { ok: true };
  },

  async prepare(tx, userId, actor) {
    await completeRemovals(tx, userId);
    // An organization's log does not name the site's administrators.
    const by = actor === userId ? { actor } : SYSTEM;
    for (const organization of await lockOrganizationsOf(tx, userId)) {
      const member = await findMember(tx, organization, userId);
      if (!member) continue;
      const isLast = await isLastOwner(tx, organization, member);
      if (isLast) await promoteHeir(tx, organization, userId);
      const others = { organizationId: organization.id, userId: { not: userId } };
      const isEmpty = isLast && !(await tx.member.findFirst({ where: others }));
      if (isEmpty) await dropOrganization(tx, organization, by);
      else await dropMember(tx, organization, member, "user_deleted", by);
    }
  },
};

/** The highest role goes first, then the longest membership, and locked users last. Nobody suspended inherits. */
async function promoteHeir(tx: Transaction, organization: Organization, except = ""): Promise<void> {
  const [heir] = await tx.$queryRaw<(MemberRow & { email: string | null })[]>`
    SELECT m."userId", m.role, u.email FROM ${table("Member")} m JOIN ${table("User")} u ON u.id = m."userId"
    WHERE m."organizationId" = ${organization.id} AND m."userId" <> ${except} AND m."suspendedFor" IS NULL
    ORDER BY coalesce(u."lockedUntil" > now(), false), array_position(${listRoles()}::text[], m.role), m."createdAt"
    LIMIT 1`;
  if (!heir) return;
  await setRole(tx, organization, heir, OWNER, SYSTEM);
  await notify(heir.email, "organization_inherited", { name: organization.name }, tx);
}

/** One whose grant was merely refused still counts, since that may be the connection's fault. */
const AN_OWNER = { role: OWNER, OR: [{ suspendedFor: null }, { suspendedFor: "refused" }] };

export async function promoteIfOwnerless(organizationId: string): Promise<void> {
  await db().$transaction(async (tx) => {
    const organization = await lockOrganization(tx, organizationId);
    const owner = await tx.member.findFirst({ where: { organizationId, ...AN_OWNER } });
    if (organization && !owner) await promoteHeir(tx, organization);
  });
}

export async function promoteMissingOwners(signal: AbortSignal): Promise<void> {
  const where = { members: { some: { suspendedFor: null }, none: AN_OWNER } };
  for (const { id } of await db().organization.findMany({ where, select: { id: true } })) {
    signal.throwIfAborted();
    await promoteIfOwnerless(id);
  }
}
