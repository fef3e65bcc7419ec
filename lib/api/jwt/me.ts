import type { Visit } from "@/lib/http/visit";
import type { JsonObject } from "@/lib/platform/config/types";
import { db } from "@/lib/platform/db/client";
import { claimName } from "@/lib/providers/oauth/claim-rules";
import { isServerOnly, publicClaims } from "@/lib/sessions/claims/claims";
import { claimsOfUser } from "@/lib/sessions/claims/of-user";
import { loadSession } from "@/lib/sessions/load";
import { type BaseSession, shapeClaims } from "@/lib/sessions/shape";
import { type Bearer, verifyJwt } from "./jwt";

/** What GET /api/me gives. */
export type Me = Pick<BaseSession, "user" | "provider" | "claims" | "staleClaims" | "impersonator">;

export async function meByCookie(visit: Visit): Promise<Me | null> {
  const signedIn = await loadSession(visit);
  if (!signedIn) return null;
  const { id, name, email, image, roles } = signedIn.user;
  const shown = signedIn.claims.filter((claim) => !isServerOnly(claim.name));
  const me = { user: { id, name, email, image, roles }, provider: signedIn.provider, ...shapeClaims(shown) };
  return signedIn.impersonator ? { ...me, impersonator: { id: signedIn.impersonator.id } } : me;
}

/** Unlike a back end that has only our keys, this sees a sign-out, a lock or a deletion before the token expires. */
export async function meByJwt(jwt: string): Promise<Me | null> {
  const bearer = await verifyJwt(jwt);
  if (!bearer) return null;
  const { userId, sessionId, provider, roles } = bearer;

  const user = await db().user.findUnique({
    where: { id: userId, OR: [{ lockedUntil: null }, { lockedUntil: { lte: new Date() } }] },
    select: { id: true, name: true, email: true, image: true },
  });
  const session = sessionId ? await db().session.findUnique({ where: { id: sessionId } }) : undefined;
  if (!user || session === null) return null;

  const leftOut = await findLeftOut({ ...bearer, accountId: bearer.accountId ?? session?.accountId });
  return { user: { ...user, roles }, provider, claims: publicClaims({ ...leftOut, ...bearer.claims }) };
}

/** Those claims that were too large for the token, and are still stored and not stale. */
async function findLeftOut(bearer: Bearer & { leftOut: string[] }): Promise<JsonObject> {
  const { userId, sessionId, accountId, provider, leftOut } = bearer;
  if (leftOut.length === 0) return {};
  const stored = await claimsOfUser(userId, { accountId, byIdToken: !sessionId, claims: [] });
  // The token still holds claims of an unlinked account, which another's must not join.
  const isUnlinked = accountId && (await db().account.count({ where: { id: accountId } })) === 0;
  const wanted = isUnlinked ? leftOut.filter((name) => !name.startsWith(claimName(provider, ""))) : leftOut;
  return Object.fromEntries(Object.entries(stored).filter(([name]) => wanted.includes(name)));
}
