import { db, type Transaction } from "@/lib/platform/db/client";

/** A user's keys for no organization, all that a user holds, or an organization's. */
export type Whose = { userId: string; organizationId?: null } | { organizationId: string };

export type ListedKey = Awaited<ReturnType<typeof listKeys>>[number];

/** The newest first, expired ones included. */
export async function listKeys(where: Whose, tx: Transaction = db()) {
  const keys = await tx.apiKey.findMany({
    where,
    orderBy: { createdAt: "desc" },
    omit: { hash: true, userId: true, organizationId: true, accountId: true },
    include: {
      user: { select: { name: true, email: true, accessRevokedAt: true } },
      member: { select: { suspendedFor: true, organization: { select: { name: true } } } },
    },
  });
  // A reset or a lock deletes its user's keys, but only voids them while the feature is off.
  return keys
    .filter(({ user, createdAt }) => !user.accessRevokedAt || user.accessRevokedAt < createdAt)
    .map(({ user, member, ...key }) => ({
      ...key,
      holder: user.name ?? user.email,
      organization: member?.organization.name ?? null,
      ...(member?.suspendedFor && { isSuspended: true }),
    }));
}
