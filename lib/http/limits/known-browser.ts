import type { Visit } from "@/lib/http/visit";
import { idleSince } from "@/lib/platform/config/idle-since";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";

// OWASP's device cookie. It signs nobody in: it gives a browser an allowance that strangers cannot spend.

const COOKIE = "known";
const KNOWN_SECONDS = 365 * 24 * 60 * 60;
const MAX_PER_USER = 20;

/** A browser in which this user has signed in before. `id` names its allowance. */
export type KnownBrowser = { id: string; userId: string; email: string | null };

const owner = { userId: true, user: { select: { email: true } } } as const;

/** Makes this browser known to the user, for a year from today. */
export async function markKnownBrowser(visit: Visit, userId: string): Promise<void> {
  const expiresAt = new Date(Date.now() + KNOWN_SECONDS * 1000);
  const old = visit.cookie(COOKIE);
  const token = randomToken();
  const tokenHash = hashToken(token);

  if (old) {
    const { knownBrowser } = db();
    const where = { tokenHash: hashToken(old) };
    const { count } = await knownBrowser.updateMany({ where: { ...where, userId }, data: { expiresAt } });
    if (count > 0) return visit.setCookie(COOKIE, old, KNOWN_SECONDS);
    // A new value, since whoever used this browser before may have copied the old one.
    await knownBrowser.updateMany({ where, data: { tokenHash } });
  }
  await queryPrepared(
    `WITH oldest AS (
       DELETE FROM ${table("KnownBrowser")} WHERE id IN (
         SELECT id FROM ${table("KnownBrowser")} WHERE "userId" = $2 ORDER BY "expiresAt" DESC OFFSET ${MAX_PER_USER - 1}
       )
     )
     INSERT INTO ${table("KnownBrowser")} (id, "tokenHash", "userId", "expiresAt")
     SELECT gen_random_uuid(), $1, id, $3 FROM ${table("User")} WHERE id = $2 FOR KEY SHARE`,
    [tokenHash, userId, expiresAt],
  );
  visit.setCookie(COOKIE, token, KNOWN_SECONDS);
}

/** Of the users who have signed in here, with the cookie's entries first. A visitor with no cookie costs no query. */
export async function findKnownBrowsers(visit: Visit): Promise<KnownBrowser[]> {
  const found = await Promise.all([findByCookie(visit.cookie(COOKIE)), findBySession(visit.cookie("session"))]);
  return found.flat().map(({ id, userId, user }) => ({ id, userId, email: user.email }));
}

/** This browser, if the user with this email address has signed in here. */
export async function findKnownBrowser(visit: Visit, email: string): Promise<KnownBrowser | undefined> {
  return (await findKnownBrowsers(visit)).find((browser) => browser.email === email);
}

/** Every `id` that one of this user's browsers can have. */
export async function knownBrowserIds(tx: Transaction, userId: string): Promise<string[]> {
  const browsers = await tx.knownBrowser.findMany({ where: { userId }, select: { id: true } });
  return [userId, ...browsers.map(({ id }) => id)];
}

async function findByCookie(token: string | undefined) {
  if (!token) return [];
  return db().knownBrowser.findMany({
    where: { tokenHash: hashToken(token), expiresAt: { gt: new Date() } },
    select: { id: true, ...owner },
  });
}

/** A user's sessions that lack the cookie share one allowance, since there can be any number of them. */
async function findBySession(token: string | undefined) {
  if (!token) return [];
  const session = await db().session.findUnique({
    where: { tokenHash: hashToken(token), expiresAt: { gt: new Date() }, lastSeenAt: { gt: idleSince() } },
    select: owner,
  });
  return session ? [{ id: session.userId, ...session }] : [];
}
