import { type Result, refuse } from "@/lib/http/refusal";
import type { Transaction } from "@/lib/platform/db/client";
import { findWaysIn, hasOwnWay } from "@/lib/tokens/accounts/ways-in";
import { OWNER } from "../options";

/**
 * For a member who is about to stop being an owner. While the provider is required, an owner must remain who can get
 * in without it. `heirId` is about to become one.
 */
export async function checkOwnersWayBack(
  tx: Transaction,
  organizationId: string,
  userId: string,
  heirId?: string,
): Promise<Result> {
  const where = { organizationId, role: OWNER, suspendedFor: null, organization: { requiresProvider: true } };
  const owners = (await tx.member.findMany({ where })).map((owner) => owner.userId);
  if (!owners.includes(userId)) return { ok: true };
  const others = [...owners, heirId ?? []].flat().filter((id) => id !== userId);
  // The last owner is refused for being the last, and one who has no such way takes none with them.
  if (others.length === 0 || !hasOwnWay(await findWaysIn(userId, tx))) return { ok: true };
  for (const id of others) if (hasOwnWay(await findWaysIn(id, tx))) return { ok: true };
  return refuse("own_way_needed");
}
