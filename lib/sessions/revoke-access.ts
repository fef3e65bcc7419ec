import type { Transaction } from "@/lib/platform/db/client";
import { activeFeatures } from "@/lib/platform/features";

/** Ends for good what acts for a user without a browser, such as their API keys. Call it beside `endSessions`. */
export async function revokeAccess(tx: Transaction, userId: string): Promise<void> {
  // A feature that is off keeps its rows. This date keeps them void when it is turned on again.
  await tx.user.update({ where: { id: userId }, data: { accessRevokedAt: new Date() } });
  for (const feature of await activeFeatures()) await feature.revokeAccess?.(tx, userId);
}
