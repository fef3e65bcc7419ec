import { randomUUID } from "node:crypto";
import type { Session } from "#prisma-client";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { insertPrepared } from "@/lib/platform/db/prepared";
import type { Claim } from "@/lib/sessions/claims/claims";
import { endImpersonations } from "./end-impersonation";
import { rememberedHashOf } from "./remembered-browser";
import { openSessionClaims, sealSessionClaims } from "./session-claims";
import { lockSession, openStored, sealStored } from "./stored-keys";

export type NewSession = {
  userId: string;
  provider: string;
  accountId?: string;
  providerSessionId?: string;
  /** The ways in with which it begins, each as `wayKey` gives it. */
  ways?: string[];
  persistent: boolean;
  /** See `SignedIn`. */
  limited?: boolean;
  broughtSecondFactor?: boolean;
  /** Those that last for this session only. */
  claims: Claim[];
};

/**
 * Signs this browser in under a new id, and ends the session that it had. `accept` sees the new session first. If it
 * declines or throws, the browser stays as it was.
 */
export async function issueSession(
  visit: Visit,
  { claims, limited, ...session }: NewSession,
  accept?: (token: string) => Promise<boolean>,
): Promise<boolean> {
  const token = randomToken();
  const expiresAt = new Date(Date.now() + config().session.maxMinutes * 60_000);
  const now = new Date();
  await insertPrepared("Session", {
    id: randomUUID(),
    userId: session.userId,
    provider: session.provider,
    accountId: session.accountId,
    providerSessionId: session.providerSessionId,
    ways: session.ways ?? [],
    persistent: session.persistent,
    broughtSecondFactor: session.broughtSecondFactor ?? false,
    tokenHash: hashToken(token),
    claims: sealSessionClaims(token, claims),
    rememberedHash: rememberedHashOf(visit),
    ip: visit.ip,
    userAgent: visit.userAgent,
    createdAt: now,
    lastSeenAt: now,
    // The user has never authenticated in a limited session. Stored so, it is not recent to any version of the app.
    authenticatedAt: limited ? new Date(0) : now,
    expiresAt,
  } satisfies Partial<Session>);

  let isAccepted = false;
  try {
    isAccepted = !accept || (await accept(token));
  } finally {
    const unused = isAccepted ? visit.cookie("session") : token;
    if (unused) await endImpersonations({ tokenHash: hashToken(unused) }, { ip: visit.ip });
    if (unused) await db().session.deleteMany({ where: { tokenHash: hashToken(unused) } });
  }
  if (isAccepted) setCookie(visit, token, { ...session, expiresAt });
  return isAccepted;
}

/** After authenticating again by `ways`, the session goes on under a new id. One that has ended meanwhile stays ended. */
export async function renewSession(visit: Visit, ways: string[] = []): Promise<void> {
  const old = visit.cookie("session") ?? "";
  const token = randomToken();
  const renewed = await db().$transaction(async (tx) => {
    const session = await lockSession(tx, old);
    if (!session) return null;
    const data = {
      tokenHash: hashToken(token),
      claims: sealSessionClaims(token, openSessionClaims(old, session.claims)),
      stored: sealStored(token, openStored(old, session.stored)),
      authenticatedAt: new Date(),
      // Half a list would pass for the whole.
      ways: session.ways.length > 0 && ways.length > 0 ? [...new Set([...session.ways, ...ways])] : [],
      rememberedHash: rememberedHashOf(visit),
    };
    return tx.session.update({ where: { id: session.id }, data });
  });
  if (renewed) setCookie(visit, token, renewed);
}

function setCookie(visit: Visit, token: string, { persistent, expiresAt }: { persistent: boolean; expiresAt: Date }) {
  visit.setCookie("session", token, persistent ? Math.ceil((expiresAt.getTime() - Date.now()) / 1000) : undefined);
}
