import type { Prisma } from "#prisma-client";
import { markKnownBrowser } from "@/lib/http/limits/known-browser";
import type { Visit } from "@/lib/http/visit";
import { hashToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { audit } from "@/lib/users/audit/audit";
import { endImpersonations } from "./end-impersonation";
import { forgetBrowsers } from "./remembered-browser";

/** This browser's own sign-out, after which it stays remembered. */
export async function signOut(visit: Visit): Promise<void> {
  const token = visit.cookie("session");
  if (!token) return;
  await endImpersonations({ tokenHash: hashToken(token) }, { ip: visit.ip });
  const [ended] = await db().$queryRaw<{ userId: string; provider: string }[]>`
    DELETE FROM ${table("Session")} WHERE "tokenHash" = ${hashToken(token)} RETURNING "userId", provider`;
  visit.clearCookie("session");
  if (!ended) return;
  // Until here its session may be all that has made this browser known.
  await markKnownBrowser(visit, ended.userId);
  await audit({ type: "signed_out", userId: ended.userId, method: ended.provider, ip: visit.ip });
}

/**
 * Ends a user's sessions, but for the one whose id is `except`, and the sign-ins that are paused on their behalf. It
 * forgets their remembered browsers, but for that of `visit`.
 */
export async function endSessions(
  userId: string,
  { except, visit, tx = db() }: { except?: string; visit?: Visit; tx?: Transaction } = {},
) {
  // Prisma drops a condition that is undefined, which here would sign everybody out.
  if (!userId) throw new Error("endSessions needs a user's id.");
  await tx.attempt.deleteMany({ where: { userId } });
  await forgetBrowsers(tx, userId, { except: visit });
  await endImpersonations({ userId, id: { not: except } }, { tx });
  const { count } = await tx.session.deleteMany({ where: { userId, id: { not: except } } });
  return count;
}

/** Ends some of a user's sessions from elsewhere, and forgets their browsers, but for that of `visit`. */
export async function endSomeSessions(tx: Transaction, userId: string, where: Prisma.SessionWhereInput, visit?: Visit) {
  await endImpersonations({ userId, AND: where }, { tx });
  const found = await tx.session.findMany({ where: { userId, AND: where }, select: { id: true } });
  const ended = await tx.$queryRaw<{ hash: string | null; isUnknown: boolean }[]>`
    DELETE FROM ${table("Session")} WHERE id = ANY (${found.map(({ id }) => id)})
    RETURNING "rememberedHash" AS hash, "rememberedHash" IS NULL AND cardinality(ways) = 0 AS "isUnknown"`;

  // A session that lists no ways may not name its browser either. That can be any which no other session names.
  const tokenHash = ended.some(({ isUnknown }) => isUnknown)
    ? { notIn: await namedBrowsers(tx, userId) }
    : { in: ended.flatMap(({ hash }) => hash ?? []) };
  await forgetBrowsers(tx, userId, { only: { tokenHash }, except: visit });
  return ended.length;
}

/** The sessions that began with a provider's session. With a `sub`, one whose ID token had no `sid` may be meant too. */
export function ofProviderSession(sid: string, sub?: string): Prisma.SessionWhereInput {
  return { OR: (sub ? [sid, null] : [sid]).map((providerSessionId) => ({ providerSessionId })) };
}

async function namedBrowsers(tx: Transaction, userId: string): Promise<string[]> {
  const sessions = await tx.session.findMany({ where: { userId }, select: { rememberedHash: true } });
  return sessions.flatMap(({ rememberedHash }) => rememberedHash ?? []);
}
