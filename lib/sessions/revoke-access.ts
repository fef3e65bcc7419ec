import * as z from "zod";
import type { Transaction } from "@/lib/platform/db/client";
import { activeFeatures } from "@/lib/platform/features";

const deleted = z.object({ count: z.number().positive() });

/**
 * Ends for good what acts for a user without a browser, such as their API keys. Call it beside `endSessions`.
 * It gives the number of rows that each feature says it has deleted.
 */
export async function revokeAccess(tx: Transaction, userId: string): Promise<Record<string, number>> {
  // A feature that is off keeps its rows. This date keeps them void when it is turned on again.
  await tx.user.update({ where: { id: userId }, data: { accessRevokedAt: new Date() } });
  const counts: Record<string, number> = {};
  for (const feature of await activeFeatures()) {
    const { data } = deleted.safeParse(await feature.revokeAccess?.(tx, userId));
    if (data) counts[feature.name] = data.count;
  }
  return counts;
}
