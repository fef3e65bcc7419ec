// The code in directory/ is loaded only for an organization that has a directory.

import type { Transaction } from "@/lib/platform/db/client";

export async function hasDirectory(tx: Transaction, organizationId: string): Promise<boolean> {
  return (await tx.scimDirectory.findUnique({ where: { organizationId } })) !== null;
}

/** What the directory says of a user, if anything. The caller holds the organization's lock. */
export async function directoryEntry(tx: Transaction, organizationId: string, userId: string, hasSignedIn = false) {
  if (!(await hasDirectory(tx, organizationId))) return null;
  return (await import("./directory/match")).matchEntry(tx, organizationId, userId, hasSignedIn);
}
