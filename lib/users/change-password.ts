import { defineLimit } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { notify } from "@/lib/jobs/events/notify";
import { config } from "@/lib/platform/config/config";
import { db, type Transaction } from "@/lib/platform/db/client";
import { endSessions } from "@/lib/sessions/end";
import { endWayIn } from "@/lib/sessions/end-way-in";
import { limitOtherSessions } from "@/lib/sessions/limit-others";
import type { SignedIn } from "@/lib/sessions/load";
import { acceptPassword } from "@/lib/sign-in/passwords/new-password";
import { proveCurrentPassword, savePassword } from "@/lib/sign-in/passwords/password";
import { checkRemoval, findWaysIn, lockWaysIn, type WaysIn } from "@/lib/tokens/accounts/ways-in";
import { audit } from "@/lib/users/audit/audit";

const changesByUser = defineLimit({ name: "password-changes-user", on: "requests", max: 30, minutes: 60 });

type Change = { current: string; endOthers: boolean };

export function checkSetPassword({ email, userName }: { email: string | null; userName: string | null }): Result {
  if (!config().passwords) return refuse("passwords_off");
  return email || userName ? { ok: true } : refuse("password_needs_address");
}

export function checkRemovePassword(waysIn: WaysIn): Result {
  const way = waysIn.ways.find(({ kind }) => kind === "password");
  return way ? checkRemoval(waysIn, way) : { ok: true };
}

/** Adds a first password, or changes the current one. */
export async function setPassword(
  signedIn: SignedIn,
  { current, password, endOthers }: Change & { password: string },
  visit: Visit,
): Promise<Result<{ change: "password_added" | "password_changed" }>> {
  const user = await db().user.findUniqueOrThrow({ where: { id: signedIn.user.id }, include: { password: true } });
  let allowed = checkSetPassword(user);
  if (allowed.ok) allowed = await changesByUser.spend(user.id);
  if (allowed.ok && user.password) allowed = await proveCurrentPassword(user.id, current, visit);
  if (!allowed.ok) return allowed;
  if (user.password && password.normalize("NFC") === current.normalize("NFC")) return refuse("password_same");
  const accepted = await acceptPassword(password, user);
  if (!accepted.ok) return accepted;

  const change = user.password ? "password_changed" : "password_added";
  const saved = await commit(signedIn, change, endOthers, visit, async (tx) => {
    await savePassword(tx, user.id, accepted.hash);
    if (!user.password) await limitOtherSessions(tx, user.id, visit);
    return { ok: true };
  });
  return saved.ok ? { ok: true, change } : saved;
}

/** Takes the current password too, or removing one and adding another would be a change without it. */
export async function removePassword(
  signedIn: SignedIn,
  { current, endOthers }: Change,
  visit: Visit,
): Promise<Result> {
  const userId = signedIn.user.id;
  let allowed = checkRemovePassword(await findWaysIn(userId));
  if (allowed.ok) allowed = await proveCurrentPassword(userId, current, visit);
  if (!allowed.ok) return allowed;

  return commit(signedIn, "password_removed", endOthers, visit, async (tx, waysIn) => {
    const check = checkRemovePassword(waysIn);
    if (!check.ok) return check;
    await tx.password.deleteMany({ where: { userId } });
    await endWayIn(tx, userId, { kind: "password", id: userId }, { except: signedIn.id, visit });
    return check;
  });
}

/** What every change of a password does around its own write. */
function commit(
  { id, user }: SignedIn,
  change: "password_added" | "password_changed" | "password_removed",
  endOthers: boolean,
  visit: Visit,
  write: (tx: Transaction, waysIn: WaysIn) => Promise<Result>,
): Promise<Result> {
  return db().$transaction(async (tx) => {
    const waysIn = await lockWaysIn(tx, user.id);
    // A reset may have ended this session while the password was being checked. The reset must win.
    if ((await tx.session.count({ where: { id } })) === 0) return refuse("expired");
    const written = await write(tx, waysIn);
    if (!written.ok) return written;

    // A sign-in that waits for its second factor may rest on the old password.
    await tx.attempt.deleteMany({ where: { userId: user.id } });
    if (endOthers) await endSessions(user.id, { except: id, visit, tx });
    await audit({ type: change, userId: user.id, method: "password", ip: visit.ip }, tx);
    await notify(user.email, change, {}, tx, { visit });
    return written;
  });
}
