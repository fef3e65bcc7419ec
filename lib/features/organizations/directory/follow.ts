// A member follows their entry in the directory: their standing, their claims and their role. No user is ever changed.

import type { ScimUser } from "#prisma-client";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { claimName } from "@/lib/providers/oauth/claim-rules";
import { lockOrganization } from "../change";
import { connectionIdOf } from "../sso/connection";
import { syncRole } from "../sso/group-roles";
import { setDeactivated } from "../sso/suspension";
import { saveDirectoryClaims } from "./claims";
import { matchEntry } from "./match";
import { inTurn } from "./turns";

const BATCH = 25;

/** The caller holds the organization's lock. */
async function follow(tx: Transaction, organizationId: string, userId: string, hasSignedIn = false): Promise<void> {
  const entry = await matchEntry(tx, organizationId, userId, hasSignedIn);
  await saveDirectoryClaims(tx, organizationId, userId, entry?.userId === userId ? entry : null);
  if (entry) await setDeactivated(tx, organizationId, userId, !entry.active);
  await syncRole(tx, organizationId, userId);
}

export async function followAfterSignIn(tx: Transaction, organizationId: string, userId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${userId} FOR KEY SHARE`;
  if (await lockOrganization(tx, organizationId)) await follow(tx, organizationId, userId, true);
}

/** The members who have one of an entry's addresses. */
export async function membersAt(tx: Transaction, entry: Pick<ScimUser, "organizationId" | "email" | "nameKey">) {
  const members = await tx.$queryRaw<{ userId: string }[]>`
    SELECT "userId" FROM ${table("Member")} m JOIN ${table("User")} u ON u.id = m."userId"
    WHERE m."organizationId" = ${entry.organizationId} AND u.email IN (${entry.email}, ${entry.nameKey})`;
  return members.map(({ userId }) => userId);
}

/** Someone may have changed their address before the directory knew them. No index helps, so only leavers are sought. */
async function knownToProviderAs(tx: Transaction, { organizationId, email, nameKey }: ScimUser): Promise<string[]> {
  const provider = await connectionIdOf(organizationId, tx);
  const accounts = await tx.$queryRaw<{ userId: string }[]>`
    SELECT "userId" FROM ${table("Account")} a JOIN ${table("AccountClaim")} c ON c."accountId" = a.id
    WHERE a.provider = ${provider} AND c.name = ${claimName(provider, "email")}
      AND lower(c.value #>> '{}') IN (${email}, ${nameKey})`;
  return accounts.map(({ userId }) => userId);
}

/** After a change to an entry, in its transaction. */
export async function followEntry(tx: Transaction, entry: ScimUser): Promise<void> {
  const moved = entry.active || entry.userId ? [] : await knownToProviderAs(tx, entry);
  const userIds = [entry.userId ?? [], await membersAt(tx, entry), moved].flat();
  for (const userId of new Set(userIds)) await follow(tx, entry.organizationId, userId);
}

/** After a change to groups, which may have more members than one transaction should hold. */
export async function catchUp(organizationId: string, signal?: AbortSignal): Promise<void> {
  async function followSome(tx: Transaction): Promise<number> {
    await lockOrganization(tx, organizationId);
    const entries = await tx.scimUser.findMany({ where: { organizationId, isBehind: true }, take: BATCH });
    for (const { userId } of entries) if (userId) await follow(tx, organizationId, userId);
    await tx.scimUser.updateMany({ where: { id: { in: entries.map(({ id }) => id) } }, data: { isBehind: false } });
    return entries.length;
  }
  while ((await inTurn(organizationId, () => db().$transaction(followSome))) === BATCH) signal?.throwIfAborted();
}
