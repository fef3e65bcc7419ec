import type { Visit } from "@/lib/http/visit";
import { idleSince } from "@/lib/platform/config/idle-since";
import { db, type Transaction } from "@/lib/platform/db/client";
import { audit } from "@/lib/users/audit/audit";
import { endSessions, endSomeSessions } from "./end";
import type { SignedIn } from "./load";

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

/** Signs out one of the user's other browsers or, with no id, all of them. */
export async function signOutOthers({ id, user }: SignedIn, sessionId: string | undefined, visit: Visit) {
  await db().$transaction(async (tx) => {
    const count =
      sessionId === undefined
        ? await endSessions(user.id, { except: id, visit, tx })
        : await endSomeSessions(tx, user.id, { id: { not: id, equals: sessionId } }, visit);
    if (count > 0) await audit({ type: "browsers_signed_out", userId: user.id, ip: visit.ip, details: { count } }, tx);
  });
}
