import { parseEmailAddress } from "@/lib/mail/address";
import { db } from "@/lib/platform/db/client";

/** The id of the user who has this id, email address or user name. */
export async function findUserId(who: string): Promise<string | undefined> {
  const lower = who.toLowerCase();
  // In this order, since an imported user name may look like somebody else's address.
  for (const where of [{ id: who }, { email: parseEmailAddress(who) ?? lower }, { userName: lower }]) {
    const found = await db().user.findUnique({ where, select: { id: true } });
    if (found) return found.id;
  }
}
