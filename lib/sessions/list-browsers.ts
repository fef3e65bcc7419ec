import { idleSince } from "@/lib/platform/config/idle-since";
import { db, type Transaction } from "@/lib/platform/db/client";

function working(userId: string) {
  return { userId, expiresAt: { gt: new Date() }, lastSeenAt: { gt: idleSince() } };
}

const select = { id: true, provider: true, ip: true, userAgent: true, lastSeenAt: true } as const;
const orderBy = [{ lastSeenAt: "desc" } as const, { id: "asc" } as const];

/** A user's sessions that still work, the last used first. */
export function listBrowsers(userId: string, page: { skip?: number; take?: number } = {}) {
  return db().session.findMany({ where: working(userId), select, orderBy, ...page });
}

/** A page of the same list, with the session `firstId` moved to its top. */
export async function listBrowsersFrom(
  userId: string,
  firstId: string,
  { skip, take }: { skip: number; take: number },
) {
  const first = skip === 0 ? await db().session.findMany({ where: { userId, id: firstId }, select }) : [];
  const where = { ...working(userId), id: { not: firstId } };
  const page = { skip: Math.max(0, skip - 1), take: take - first.length };
  return [...first, ...(await db().session.findMany({ where, select, orderBy, ...page }))];
}

export function countBrowsers(userId: string, tx: Transaction = db()): Promise<number> {
  return tx.session.count({ where: working(userId) });
}
