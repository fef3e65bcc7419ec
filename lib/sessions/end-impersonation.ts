import type { Prisma } from "#prisma-client";
import { db, type Transaction } from "@/lib/platform/db/client";
import { audit } from "@/lib/users/audit/audit";

/** Gives these sessions back to their administrators, and says whom they had impersonated. Each end is logged once. */
export async function endImpersonations(
  where: Prisma.SessionWhereInput,
  { tx = db(), ip }: { tx?: Transaction; ip?: string | null } = {},
): Promise<string[]> {
  const sessions = await tx.session.findMany({
    where: { impersonatedId: { not: null }, AND: where },
    select: { id: true, userId: true, impersonatedId: true, impersonatedUntil: true },
  });
  for (const session of sessions) {
    const end = async (tx: Transaction) => {
      const data = { impersonatedId: null, impersonatedUntil: null };
      if ((await tx.session.updateMany({ where: session, data })).count === 0) return;
      await audit({ type: "impersonation_ended", userId: session.impersonatedId, actor: session.userId, ip }, tx);
    };
    await (tx === db() ? db().$transaction(end) : end(tx));
  }
  return sessions.flatMap(({ impersonatedId }) => impersonatedId ?? []);
}
