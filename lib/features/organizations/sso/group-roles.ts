// Groups raise a member's role, and the role that they had comes back when the group goes. Groups never give or take
// ownership, so a provider can neither take an organization over nor leave it without an owner.

import type { Prisma } from "#prisma-client";
import { isJsonObject } from "@/lib/http/json";
import type { EventHandlers } from "@/lib/jobs/events/types";
import { inBackground, waitAtMost } from "@/lib/platform/background";
import { idleSince } from "@/lib/platform/config/idle-since";
import type { Json } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { claimName, keysOf, textOf } from "@/lib/providers/oauth/claim-rules";
import { isSupplied } from "@/lib/providers/supplied";
import { claimsOfAccount } from "@/lib/sessions/claims/accounts";
import { lockOrganization } from "../change";
import { setRole } from "../member-rows";
import { type OrganizationRole, OWNER } from "../options";
import { findRole, isAbove } from "../roles";
import { covers, findConnection } from "./connection";

const WAIT_MS = 2_500;

/** A provider sends one plain value, a list of them or of objects with a `name`, or an object with the groups as its keys. */
export function groupsIn(value: Json | undefined): string[] {
  const listed = Array.isArray(value) ? value.map((each) => (isJsonObject(each) ? each.name : each)) : [value];
  return [...listed.map(textOf), ...keysOf(value)].filter(Boolean);
}

/** The roles that a user's groups stand for today. */
async function mappedRoles(tx: Transaction, organizationId: string, userId: string): Promise<string[]> {
  const connection = await findConnection({ organizationId }, tx);
  const user = await tx.user.findUnique({ where: { id: userId }, select: { email: true } });
  if (!connection || !covers(connection, user?.email)) return [];
  const account = await tx.account.findFirst({
    where: { userId, provider: connection.id },
    orderBy: [{ createdAt: "asc" }, { id: "asc" }],
    include: { claims: true },
  });
  if (!account) return [];

  // Entra ID names a group by its id in a token, and by its name in a directory.
  const names = ["groups", "group_ids"].map((name) => claimName(connection.id, name));
  // As in a session, the claims of the account that someone is signed in with do not age.
  const live = { accountId: account.id, expiresAt: { gt: new Date() }, lastSeenAt: { gt: idleSince() } };
  const signedInWith = (await tx.session.count({ where: live })) > 0 ? { accountId: account.id } : {};
  const claims = claimsOfAccount(account, signedInWith).filter(({ name, stale }) => names.includes(name) && !stale);
  const groups = new Set(claims.flatMap(({ value }) => groupsIn(value)));
  if (groups.size === 0) return [];
  const mappings = await tx.groupRole.findMany({ where: { connectionId: connection.id } });
  return mappings.flatMap(({ group, role }) => (groups.has(group) && role !== OWNER ? (findRole(role) ?? []) : []));
}

/** The highest of the role that they were given and their groups' roles. */
export async function roleWithGroups(tx: Transaction, organizationId: string, userId: string, given: string) {
  const mapped = await mappedRoles(tx, organizationId, userId);
  return mapped.reduce((highest, each) => (isAbove(each, highest) ? each : highest), given) as OrganizationRole;
}

/** Undefined if the member's role is right as it is. A suspended member's waits, so that they lose nothing by it. */
async function findChange(tx: Transaction, organizationId: string, userId: string) {
  const member = await tx.member.findUnique({ where: { organizationId_userId: { organizationId, userId } } });
  if (!member || member.role === OWNER || member.suspendedFor) return undefined;
  const given = member.givenRole ?? member.role;
  const role = await roleWithGroups(tx, organizationId, userId, given);
  return role === member.role ? undefined : { member, role, givenRole: role === given ? null : given };
}

export async function syncRole(tx: Transaction, organizationId: string, userId: string): Promise<void> {
  // Nearly every sign-in changes nothing, and need not wait for the organization's lock.
  if (!(await findChange(tx, organizationId, userId))) return;
  await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${userId} FOR KEY SHARE`;
  const organization = await lockOrganization(tx, organizationId);
  const change = organization && (await findChange(tx, organizationId, userId));
  if (!organization || !change) return;
  await setRole(tx, organization, change.member, change.role, { actor: "system" });
  await tx.member.updateMany({ where: { organizationId, userId }, data: { givenRole: change.givenRole } });
}

async function syncRoles(where: Prisma.MemberWhereInput, signal?: AbortSignal): Promise<void> {
  const members = await db().member.findMany({ where, select: { organizationId: true, userId: true } });
  for (const { organizationId, userId } of members) {
    signal?.throwIfAborted();
    await db().$transaction((tx) => syncRole(tx, organizationId, userId));
  }
}

const isRaised = { givenRole: { not: null } };

/** After a change to a connection, its domains or its groups. A large organization is finished in the background. */
export async function syncOrganization(organizationId: string): Promise<void> {
  async function sync() {
    await syncRoles({ organizationId, ...isRaised });
    const connection = await db().connection.findUnique({
      where: { organizationId, isOn: true, groupRoles: { some: {} } },
    });
    if (connection) await syncRoles({ organizationId, user: { accounts: { some: { provider: connection.id } } } });
  }
  await waitAtMost(WAIT_MS, inBackground("Bringing roles in line with groups", sync()));
}

async function syncAccount({ user, account }: { user: { id: string }; account: { provider: string } | null }) {
  if (!account || !isSupplied(account.provider)) return;
  await syncRoles({ userId: user.id, organization: { connection: { id: account.provider } } });
}

export const groupEvents = {
  claimsChanged: syncAccount,
  accountUnlinked: syncAccount,
  emailChanged: ({ user }) => syncRoles({ userId: user.id, ...isRaised }),
} satisfies EventHandlers;

export const syncRaisedRoles = (signal: AbortSignal) => syncRoles(isRaised, signal);
