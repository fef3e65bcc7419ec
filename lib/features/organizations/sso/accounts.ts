// What happens to a connection's accounts when it changes. Each is a few statements, however many there are.

import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";

/** Ends the sessions that began with a connection: all of them, or those of the users in one domain. */
export async function endSessionsOf(tx: Transaction, connectionId: string, domain?: string): Promise<void> {
  const account = { provider: connectionId, user: domain ? { email: { endsWith: `@${domain}` } } : undefined };
  // First, so that a sign-in which is under way ends too: see `stillHolds`.
  await tx.account.updateMany({ where: account, data: { signOuts: { increment: 1 } } });
  await tx.session.deleteMany({ where: { account } });
}

/** Their claims, tokens and pictures go with them. The users and their memberships stay. */
export async function deleteAccountsOf(tx: Transaction, connectionId: string): Promise<void> {
  await endSessionsOf(tx, connectionId);
  await tx.$executeRaw`
    UPDATE ${table("User")} u SET image = NULL FROM ${table("Account")} a
    WHERE a.provider = ${connectionId} AND a."userId" = u.id AND a.picture = u.image`;
  const where = { provider: connectionId };
  await tx.account.deleteMany({ where });
  await tx.revocation.deleteMany({ where });
  await tx.providerFailure.deleteMany({ where });
}

/** For an organization that is about to be deleted. */
export async function deleteAccountsOfOrganization(tx: Transaction, organizationId: string): Promise<void> {
  const [connection] = await tx.connection.updateManyAndReturn({ where: { organizationId }, data: { isOn: false } });
  if (connection) await deleteAccountsOf(tx, connection.id);
}
