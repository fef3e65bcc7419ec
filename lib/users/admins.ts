import { type Result, refuse } from "@/lib/http/refusal";
import type { Transaction } from "@/lib/platform/db/client";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { findWaysIn } from "@/lib/tokens/accounts/ways-in";
import { activeLock } from "./overview";

/**
 * Call this in the transaction that deletes or locks a user, or takes the role away, before it locks any row.
 * An admin by a mapped claim does not count, since the provider can take that away at any time. Nor does one who
 * is locked or has no working way in.
 */
export async function checkNotLastAdmin(tx: Transaction, userId: string): Promise<Result> {
  // Or two admins could remove each other at the same moment.
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('lanyard admins'))`;
  const admins = await tx.user.findMany({ where: { roles: { has: ADMIN } }, select: { id: true, lockedUntil: true } });
  if (!admins.some(({ id }) => id === userId)) return { ok: true };
  for (const admin of admins) {
    if (admin.id !== userId && !activeLock(admin) && (await findWaysIn(admin.id, tx)).ways.length > 0)
      return { ok: true };
  }
  return refuse("last_admin");
}
