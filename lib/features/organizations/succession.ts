// An organization keeps an owner when a user is deleted.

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
import { listRoles } from "./roles";
import { checkOwnersWayBack } from "./sso/way-back";

const SYSTEM = { actor: "system" };

/** The organizations that would have no owner without this user. In those that are `shared`, others are members. */
export async function findSolelyOwned(userId: string, tx: Transaction = db()) {
  const others = { userId: { not: userId } };
  const found = await tx.organization.findMany({
    where: { members: { some: { userId, role: OWNER }, none: { ...others, role: OWNER } } },
    select: ORGANIZATION,
    orderBy: { name: "asc" },
  });
  const owned: (Organization & { shared: boolean })[] = [];
  for (const each of found) {
    const other = await tx.member.findFirst({ where: { organizationId: each.id, ...others } });
    owned.push({ ...each, shared: other !== null });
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
    // An organization's log does not name the site's administrators.
    const by = actor === userId ? { actor } : SYSTEM;
    for (const organization of await lockOrganizationsOf(tx, userId)) {
      const member = await findMember(tx, organization, userId);
      if (!member) continue;
      const isEmpty = (await isLastOwner(tx, organization, member)) && !(await promoteHeir(tx, organization, userId));
      if (isEmpty) await dropOrganization(tx, organization, by);
      else await dropMember(tx, organization, member, "user_deleted", by);
    }
  },
};

/** The highest role goes first, then the longest membership, and locked users last. False if there is nobody. */
async function promoteHeir(tx: Transaction, organization: Organization, except = ""): Promise<boolean> {
  const [heir] = await tx.$queryRaw<(MemberRow & { email: string | null })[]>`
    SELECT m."userId", m.role, u.email FROM ${table("Member")} m JOIN ${table("User")} u ON u.id = m."userId"
    WHERE m."organizationId" = ${organization.id} AND m."userId" <> ${except}
    ORDER BY coalesce(u."lockedUntil" > now(), false), array_position(${listRoles()}::text[], m.role), m."createdAt"
    LIMIT 1`;
  if (!heir) return false;
  await setRole(tx, organization, heir, OWNER, SYSTEM);
  await notify(heir.email, "organization_inherited", { name: organization.name }, tx);
  return true;
}

export async function promoteMissingOwners(signal: AbortSignal): Promise<void> {
  const where = { members: { some: {}, none: { role: OWNER } } };
  for (const { id } of await db().organization.findMany({ where, select: { id: true } })) {
    signal.throwIfAborted();
    await db().$transaction(async (tx) => {
      const organization = await lockOrganization(tx, id);
      const owner = await tx.member.findFirst({ where: { organizationId: id, role: OWNER } });
      if (organization && !owner) await promoteHeir(tx, organization);
    });
  }
}
