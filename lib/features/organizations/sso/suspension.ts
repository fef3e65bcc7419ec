// What the connection's provider says of a member changes their standing. Nothing is deleted, so all can come back.
// A provider's word comes with the account locked, so these take no lock on the organization, which goes before that.

import type { Account, Member } from "#prisma-client";
import { noteOnce } from "@/lib/http/limits/one-time";
import { FOREVER } from "@/lib/http/limits/streak";
import { type Result, refuse } from "@/lib/http/refusal";
import { emit } from "@/lib/jobs/events/emit";
import { notify } from "@/lib/jobs/events/notify";
import { afterCommit } from "@/lib/platform/db/after-commit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { hasGrant } from "@/lib/tokens/accounts/grant";
import { auditOrganization } from "../audit";
import { type By, changeOrganization } from "../change";
import { warnOfTokens } from "../directory-tokens";
import { ORGANIZATION, type Organization } from "../membership";
import { notifyOwners } from "../notify-owners";
import { type OrganizationRole, OWNER } from "../options";
import { GRACE_DAYS, SUSPENSION_REASONS, type SuspensionReason } from "../standing";
import { promoteIfOwnerless } from "../succession";
import { type Connection, covers, findConnection } from "./connection";
import { syncRole } from "./group-roles";

const DAY_MS = 24 * 60 * 60_000;

const IN_GOOD_STANDING = { suspendedFor: null, suspendedAt: null, lapsedAt: null, formerClientId: null };

async function lockMember(tx: Transaction, organizationId: string, userId: string) {
  await tx.$executeRaw`
    SELECT FROM ${table("Member")} WHERE "organizationId" = ${organizationId} AND "userId" = ${userId} FOR NO KEY UPDATE`;
  return tx.member.findUnique({
    where: { organizationId_userId: { organizationId, userId } },
    include: { organization: { select: ORGANIZATION }, user: { select: { name: true, email: true, roles: true } } },
  });
}

type Locked = Member & { organization: Organization; user: { name: string | null; email: string | null } };

function update(tx: Transaction, { organizationId, userId }: Locked, data: Partial<Member>) {
  return tx.member.updateMany({ where: { organizationId, userId }, data });
}

/** A connection that is off has no say. */
export async function accountEnded(tx: Transaction, account: Account, reason: SuspensionReason | "expired") {
  const connection = await tx.connection.findUnique({ where: { id: account.provider, isOn: true } });
  const member = connection && (await lockMember(tx, connection.organizationId, account.userId));
  if (!member) return;
  // RFC 6749 §6: a provider refuses one client's token from another, whoever the person is.
  if (reason === "expired" || (reason === "refused" && member.formerClientId)) await lapse(tx, member, account);
  else await suspend(tx, member, reason);
}

/** A directory lifts only the suspension that it has made. */
export async function setDeactivated(tx: Transaction, organizationId: string, userId: string, isDeactivated: boolean) {
  const member = await lockMember(tx, organizationId, userId);
  if (!member || isDeactivated === (member.suspendedFor === "deactivated")) return;
  await (isDeactivated ? suspend(tx, member, "deactivated") : restore(tx, member, null, { actor: "system" }));
}

async function suspend(tx: Transaction, member: Locked, reason: SuspensionReason): Promise<void> {
  const { organization, userId, user, suspendedFor } = member;
  const weightOf = (name: string | null) => SUSPENSION_REASONS.indexOf(name as SuspensionReason);
  if (weightOf(reason) < weightOf(suspendedFor)) return;
  await update(tx, member, { suspendedFor: reason, suspendedAt: new Date() });
  if (reason === suspendedFor) return;

  await auditOrganization(organization, { type: "member_suspended", userId, actor: "system", details: { reason } }, tx);
  await emit(tx, "memberSuspended", userId, { organization, role: member.role as OrganizationRole, reason });
  if (member.role === OWNER) await afterCommit(tx, () => promoteIfOwnerless(organization.id));
  if (suspendedFor) return;

  const kind = reason === "deactivated" ? "membership_deactivated" : "membership_suspended";
  await notify(user.email, kind, { name: organization.name }, tx);
  const values = { name: organization.name, member: user.email ?? user.name ?? userId };
  await notifyOwners(tx, organization.id, `member_${reason}`, values);
  await warnOfTokens(tx, organization, userId);
}

async function lapse(tx: Transaction, member: Locked, account: Account): Promise<void> {
  const { organization, userId, user } = member;
  if (member.suspendedFor || member.lapsedAt) return;
  await update(tx, member, { lapsedAt: new Date() });

  // Where the provider gives no refresh token this happens after every sign-in, and is news only if something will stop.
  if (!account.refresh_token) {
    const { keys, grants } = await countUnattended(organization.id, userId, tx);
    if (keys + grants === 0) return;
    if (!(await noteOnce(`lapse ${organization.id} ${userId}`, new Date(Date.now() + DAY_MS), tx))) return;
  }
  await notify(user.email, "membership_lapsed", { name: organization.name, days: String(GRACE_DAYS) }, tx);
}

/** What works for the organization in a member's name. */
export async function countUnattended(organizationId: string, userId: string, tx: Transaction = db()) {
  const where = { organizationId, userId };
  return {
    keys: await tx.apiKey.count({ where }),
    grants: await tx.sharedGrant.count({ where: { ...where, isBot: false, ...hasGrant } }),
  };
}

/** The provider has signed them in. That lifts nothing which it said after `issuedAt`, while the sign-in was paused. */
export async function signedInAgain(tx: Transaction, organizationId: string, userId: string, issuedAt = 0) {
  const member = await lockMember(tx, organizationId, userId);
  if (!member || member.suspendedFor === "deactivated") return;
  if (Number(member.suspendedAt) >= (issuedAt + 1) * 1000) return;
  await restore(tx, member, null, { actor: userId });
}

/** An owner decides only where the provider cannot: its connection is off, or does not sign this user in. */
export const ownerMayLift = (connection: Connection | null, user: { email: string | null; roles: string[] }) =>
  !connection || !covers(connection, user.email) || user.roles.includes(ADMIN);

export function liftSuspension(organizationId: string, userId: string, by: By): Promise<Result> {
  return changeOrganization(organizationId, by, "sso:manage", async (tx, acting) => {
    if (acting.role !== OWNER) return refuse("organization_forbidden");
    const member = await lockMember(tx, organizationId, userId);
    if (!member) return refuse("no_such_member");
    if (!ownerMayLift(await findConnection({ organizationId }, tx), member.user)) {
      return refuse(member.suspendedFor === "deactivated" ? "directory_deactivated" : "provider_decides");
    }
    if (!member.suspendedFor && !member.lapsedAt) return { ok: true };
    // Their grant is still dead, and a check would only find that again.
    await restore(tx, member, FOREVER, by);
    await syncRole(tx, organizationId, userId);
    return { ok: true };
  });
}

async function restore(tx: Transaction, member: Locked, nextCheckAt: Date | null, by: By): Promise<void> {
  const { organization, userId, user } = member;
  await update(tx, member, { ...IN_GOOD_STANDING, nextCheckAt });
  if (!member.suspendedFor) return;
  await auditOrganization(organization, { type: "member_restored", userId, ...by }, tx);
  await emit(tx, "memberRestored", userId, { organization, role: member.role as OrganizationRole });
  await notify(user.email, "membership_restored", { name: organization.name }, tx);
}
