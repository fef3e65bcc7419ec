import type { Transaction } from "@/lib/platform/db/client";
import { type Membership, membershipOf } from "./membership";
import { afterCheck } from "./sso/check-grant";
import { readHeld, worksUnattended } from "./standing";

/**
 * For code that has no session, such as a job. It knows nothing of how the user signed in. Inside a transaction it does
 * not ask the organization's provider.
 */
export async function findMembership(
  userId: string,
  which: { id: string } | { slug: string },
  tx?: Transaction,
): Promise<Membership | null> {
  const read = await readHeld(userId, which, tx);
  const held = tx ? read : await afterCheck(read, userId);
  return held && worksUnattended(held) ? membershipOf(held, held.role) : null;
}
