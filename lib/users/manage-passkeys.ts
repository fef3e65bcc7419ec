import { storableText } from "@/lib/http/json";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { notify } from "@/lib/jobs/events/notify";
import { hashToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import { endWayIn } from "@/lib/sessions/end-way-in";
import type { SignedIn } from "@/lib/sessions/load";
import { proveNewPasskey, storePasskey } from "@/lib/sign-in/passkeys/new-passkey";
import { t } from "@/lib/texts";
import { checkRemoval, lockWaysIn } from "@/lib/tokens/accounts/ways-in";
import { audit } from "@/lib/users/audit/audit";
import { parseName, refuseName } from "./name";

type User = SignedIn["user"];

export async function addPasskey(user: User, form: { passkey: string; name: string }, visit: Visit): Promise<Result> {
  const proven = await proveNewPasskey(user, form, visit);
  if (!proven.ok) return proven;
  return db().$transaction(async (tx): Promise<Result> => {
    await lockWaysIn(tx, user.id);
    const session = await checkSession(tx, visit);
    return session.ok ? storePasskey(tx, user, proven.passkey, visit) : session;
  });
}

export async function renamePasskey(
  userId: string,
  credentialID: string,
  typed: string,
  visit: Visit,
): Promise<Result> {
  const name = parseName(typed);
  if (!name) return refuseName(typed);
  const where = { credentialID: storableText(credentialID), userId };
  return db().$transaction(async (tx): Promise<Result> => {
    const passkey = await tx.authenticator.findUnique({ where });
    if (passkey?.name === name) return { ok: true };
    const { count } = await tx.authenticator.updateMany({ where, data: { name } });
    if (!passkey || count === 0) return refuse("passkey_unknown");
    await audit({ type: "passkey_renamed", userId, ip: visit.ip, details: { from: passkey.name, to: name } }, tx);
    return { ok: true };
  });
}

/** Also ends the other sessions and the attempts that rest on it. */
export function removePasskey(user: User, credentialID: string, visit: Visit): Promise<Result> {
  return removePasskeyOf(user, credentialID, { ip: visit.ip, visit });
}

/** `visit` is the user's, if it is they who ask. */
export function removePasskeyOf(
  user: Pick<User, "id" | "email">,
  credentialID: string,
  { actor, ip, visit }: { actor?: string; ip?: string | null; visit?: Visit },
): Promise<Result> {
  return db().$transaction(async (tx): Promise<Result<{ name: string }>> => {
    const waysIn = await lockWaysIn(tx, user.id);
    const session = await checkSession(tx, visit);
    if (!session.ok) return session;
    const passkey = await tx.authenticator.findUnique({ where: { credentialID, userId: user.id } });
    if (!passkey) return refuse("passkey_unknown");
    const check = checkRemoval(waysIn, { kind: "passkey", id: credentialID });
    if (!check.ok) return check;
    // An administrator must be able to remove one that was stolen. The recovery codes then remain.
    if (!actor && (await isLastSecondFactor(tx, user.id))) return refuse("last_second_factor");

    const name = passkey.name ?? t("passkeys.defaultName");
    await tx.authenticator.delete({ where: { credentialID } });
    await endWayIn(tx, user.id, { kind: "passkey", id: credentialID }, { except: session.id, visit });
    await audit({ type: "passkey_removed", userId: user.id, actor, ip, details: { name } }, tx);
    await notify(user.email, "passkey_removed", { name }, tx, { visit });
    return { ok: true, name };
  });
}

async function isLastSecondFactor(tx: Transaction, userId: string): Promise<boolean> {
  const isPasskeyOnly = (await tx.authenticatorApp.count({ where: { userId, passkeyOnly: true } })) > 0;
  return isPasskeyOnly && (await tx.authenticator.count({ where: { userId } })) === 1;
}

/** The visit's session may have been ended while its request waited for the user's row. A job's visit has none. */
async function checkSession(tx: Transaction, visit?: Visit): Promise<Result<{ id?: string }>> {
  const token = visit?.cookie("session");
  if (!token) return { ok: true };
  const session = await tx.session.findUnique({ where: { tokenHash: hashToken(token) }, select: { id: true } });
  return session ? { ok: true, ...session } : refuse("expired");
}
