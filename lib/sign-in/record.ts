import type { Account } from "#prisma-client";
import type { Visit } from "@/lib/http/visit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { findProviderSource } from "@/lib/platform/features";
import { isSupplied } from "@/lib/providers/supplied";
import { endSessions } from "@/lib/sessions/end";
import { limitOtherSessions } from "@/lib/sessions/limit-others";
import { revokeAccess } from "@/lib/sessions/revoke-access";
import { savePassword } from "@/lib/sign-in/passwords/password";
import type { EventType } from "@/lib/texts";
import { hasNewPicture } from "@/lib/tokens/accounts/picture";
import { lockWaysIn } from "@/lib/tokens/accounts/ways-in";
import { audit } from "@/lib/users/audit/audit";
import { createUser } from "@/lib/users/create";
import { markJoined } from "@/lib/users/invitations/join";
import { announce } from "./announce";
import { type Attempt, methodOf } from "./attempt";
import { recordAccount } from "./record-account";
import { recordSetUp } from "./record-set-up";
import type { KnownAccount, SigningIn, Who } from "./stage";

export type Recorded = { kind: "done"; who: Who; user: SigningIn; account?: Account; recoveryCodes?: string[] };

/** The fourth stage, and the only one that writes to a user: all of it, or none. */
export function record(attempt: Attempt, who: Who, visit: Visit): Promise<Recorded> {
  const { intent, proof, newPasswordHash } = attempt;
  return db().$transaction(async (tx) => {
    if (intent.kind === "link") await requireLiveSession(tx, intent);
    if (who.kind === "account") await lockUserFirst(tx, attempt, who);
    const user = who.kind === "new" ? await createUser(tx, who.profile) : who.user;
    if (who.kind === "new") await markJoined(tx, user.email);
    const linked = proof.kind === "provider" ? await recordAccount(tx, proof, intent, who, user.id) : undefined;
    if (linked) {
      const source = await findProviderSource(linked.account.provider);
      const issuedAt =
        proof.kind === "provider" ? (proof.grant?.tokens.issuedAt ?? proof.identity.issuedAt) : undefined;
      await source?.recorded?.(tx, linked.account, { isNewAccount: who.kind !== "account", issuedAt, visit });
    }

    if (who.kind === "link") await limitOtherSessions(tx, user.id, visit);
    if (proof.kind === "sign-up") await savePassword(tx, user.id, proof.passwordHash);
    if (proof.kind === "reset" && newPasswordHash) await recordReset(tx, user.id, newPasswordHash);
    const recoveryCodes = attempt.setUp && (await recordSetUp(tx, user, attempt.setUp, visit));

    for (const type of eventsOf(attempt, who)) {
      await audit({ type, userId: user.id, method: methodOf(proof), ip: visit.ip }, tx);
    }
    const recorded: Recorded = { kind: "done", who, user, account: linked?.account, recoveryCodes };
    await announce(tx, attempt, recorded, visit, linked?.changedClaims);
    return recorded;
  });
}

/** A session that has just been ended must add no way in. The pipeline runs again at the throw, and refuses. */
async function requireLiveSession(tx: Transaction, { userId, sessionId }: { userId: string; sessionId: string }) {
  await lockWaysIn(tx, userId);
  await tx.session.findUniqueOrThrow({ where: { id: sessionId }, select: { id: true } });
}

/** A merge locks the user before their accounts. So must a sign-in that may write more of the user's than its account. */
async function lockUserFirst(tx: Transaction, { proof, setUp }: Attempt, { user, account }: KnownAccount) {
  const claims = proof.kind === "provider" ? proof.identity.claims : [];
  if (!setUp && !isSupplied(account.provider) && !hasNewPicture(account, claims)) return;
  await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${user.id} FOR KEY SHARE`;
}

async function recordReset(tx: Transaction, userId: string, hash: string): Promise<void> {
  // A change of password or address waits here, and then finds that its session has ended.
  await lockWaysIn(tx, userId);
  await savePassword(tx, userId, hash);
  await endSessions(userId, { tx });
  await revokeAccess(tx, userId);
}

function eventsOf({ intent, proof }: Attempt, who: Who): EventType[] {
  const events: EventType[] = [];
  if (who.kind === "new") events.push("signed_up");
  if (who.kind === "link") events.push("linked");
  if (proof.kind === "reset") events.push("password_reset");
  if (intent.kind === "sign-in" || intent.kind === "token") events.push("signed_in");
  else if (intent.kind === "confirm") events.push("confirmed");
  else if (who.kind !== "link") events.push("connected");
  return events;
}
