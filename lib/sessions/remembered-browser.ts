import type { Prisma } from "#prisma-client";
import type { Visit } from "@/lib/http/visit";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { haveLapsed } from "@/lib/tokens/accounts/ways-in";

export const REMEMBER_DAYS = 30;

const COOKIE = "remembered";

/**
 * Lets this browser skip the user's second factor, until one of the `ways` by which it came is removed. A browser
 * remembers one user at a time.
 */
export async function rememberBrowser(visit: Visit, userId: string, ways: string[] = []): Promise<void> {
  const token = randomToken();
  const seconds = REMEMBER_DAYS * 24 * 60 * 60;
  await db().rememberedBrowser.create({
    data: { tokenHash: hashToken(token), userId, ways, expiresAt: new Date(Date.now() + seconds * 1000) },
  });
  visit.setCookie(COOKIE, token, seconds);
}

/** What finds this browser's row, if it has been remembered. */
export function rememberedHashOf(visit: Visit | undefined): string | undefined {
  const token = visit?.cookie(COOKIE);
  return token && hashToken(token);
}

/** It waits for a transaction that is forgetting this browser. */
export async function isRemembered(visit: Visit, userId: string): Promise<boolean> {
  const hash = rememberedHashOf(visit);
  if (!hash) return false;
  const [found] = await db().$queryRaw<{ ways: string[] | null }[]>`
    SELECT ways FROM ${table("RememberedBrowser")}
    WHERE "tokenHash" = ${hash} AND "userId" = ${userId} AND "expiresAt" > now() FOR SHARE`;
  return found !== undefined && !haveLapsed(found.ways);
}

/** Forgets all of the user's browsers, or `only` some, but never that of the visit `except`. */
export async function forgetBrowsers(
  tx: Transaction,
  userId: string,
  { only, except }: { only?: Prisma.RememberedBrowserWhereInput; except?: Visit } = {},
): Promise<number> {
  const where = { userId, tokenHash: { not: rememberedHashOf(except) }, AND: only };
  return (await tx.rememberedBrowser.deleteMany({ where })).count;
}
