import { defineLimit } from "@/lib/http/limits/limit";
import { endStreak, passwordStreak } from "@/lib/http/limits/streak";
import { type Result, refuse } from "@/lib/http/refusal";
import { type Visit, whoTried } from "@/lib/http/visit";
import { emit } from "@/lib/jobs/events/emit";
import { notify } from "@/lib/jobs/events/notify";
import { parseEmailAddress } from "@/lib/mail/address";
import { recipientLocale, userLocale } from "@/lib/mail/recipient-locale";
import { canMail } from "@/lib/mail/send";
import { hashToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { isUniqueViolation } from "@/lib/platform/db/errors";
import { endSessions } from "@/lib/sessions/end";
import { endWaysByMail } from "@/lib/sessions/end-way-in";
import type { SignedIn } from "@/lib/sessions/load";
import { hasCode, mailCode, spendCode } from "@/lib/sign-in/codes/code";
import { checkNewEmail, findWaysIn, lockWaysIn } from "@/lib/tokens/accounts/ways-in";
import { audit } from "@/lib/users/audit/audit";
import { adoptEvents } from "@/lib/users/invitations/answer";

const changesByUser = defineLimit({ name: "email-changes-user", on: "requests", max: 10, minutes: 60 });

// A pending address belongs to its session, so whatever ends the session cancels the change.
const holderOf = (signedIn: SignedIn) => `session ${hashToken(signedIn.id)}`;

/** The address that this browser is about to prove, for as long as its code lasts. */
export async function findPendingEmail(signedIn: SignedIn): Promise<string | null> {
  if (!(await hasCode(holderOf(signedIn)))) return null;
  const session = await db().session.findUnique({ where: { id: signedIn.id }, select: { pendingEmail: true } });
  return session?.pendingEmail ?? null;
}

/** Mails a code to the new address. Another user's address gets a mail without one, and looks the same from here. */
export async function requestEmailChange(signedIn: SignedIn, typed: string): Promise<Result> {
  if (!canMail()) return refuse("needs_mail");
  const email = parseEmailAddress(typed);
  if (!email) return refuse("invalid_email");
  if (email === signedIn.user.email) return refuse("same_email");
  const check = await checkNewEmail(await findWaysIn(signedIn.user.id), email);
  if (!check.ok) return check;
  const allowed = await changesByUser.spend(signedIn.user.id);
  if (!allowed.ok) return allowed;

  const isTaken = (await db().user.count({ where: { email } })) > 0;
  const locale = userLocale(await db().user.findUnique({ where: { id: signedIn.user.id } }));
  const mail = isTaken ? "new_email_taken" : "new_email";
  const sent = await mailCode({ holder: holderOf(signedIn), email, mail, locale });
  if (sent.ok) await setPendingEmail(signedIn, email);
  return sent;
}

export function cancelEmailChange(signedIn: SignedIn): Promise<void> {
  return setPendingEmail(signedIn, null);
}

export async function confirmEmailChange(
  signedIn: SignedIn,
  { code, endOthers }: { code: string; endOthers: boolean },
  visit: Visit,
): Promise<Result> {
  const email = await findPendingEmail(signedIn);
  if (!email) return refuse("expired");
  const spent = await spendCode({ holder: holderOf(signedIn), email, mail: "new_email" }, code);
  if (!spent.ok) {
    // Starting again would bring no new tries, since the session stays the holder.
    const error = spent.error === "too_many_codes" ? "too_many_tries" : spent.error;
    return { ...spent, error, cause: spent.cause ?? whoTried(signedIn.user.id, visit) };
  }

  return saveEmail(signedIn, email, endOthers, visit).catch((error) => {
    if (isUniqueViolation(error)) return refuse("email_taken");
    throw error;
  });
}

async function setPendingEmail({ id }: SignedIn, pendingEmail: string | null): Promise<void> {
  await db().session.updateMany({ where: { id }, data: { pendingEmail } });
}

function saveEmail({ id, user }: SignedIn, email: string, endOthers: boolean, visit: Visit): Promise<Result> {
  const userId = user.id;
  return db().$transaction(async (tx) => {
    const check = await checkNewEmail(await lockWaysIn(tx, userId), email, tx);
    if (!check.ok) return check;
    if ((await tx.session.count({ where: { id, pendingEmail: email } })) === 0) return refuse("expired");

    // An imported user name is often the address, and the old address must stop signing in.
    if (user.email) await tx.user.updateMany({ where: { id: userId, userName: user.email }, data: { userName: null } });
    await tx.user.update({ where: { id: userId }, data: { email, emailVerified: new Date(), emailHint: null } });
    await tx.session.updateMany({ where: { userId }, data: { pendingEmail: null } });
    // A reset or a link under way rests on the old address.
    await tx.attempt.deleteMany({ where: { userId } });
    if (user.email) await endWaysByMail(tx, userId, { except: id, visit });
    await endStreak([passwordStreak(email)], tx);
    await adoptEvents(tx, user);
    if (endOthers) await endSessions(userId, { except: id, visit, tx });
    await audit({ type: "email_changed", userId, ip: visit.ip, details: { from: user.email, to: email } }, tx);
    await emit(tx, "emailChanged", userId, { previousEmail: user.email });
    const locale = await recipientLocale(email, tx);
    for (const to of [user.email, email]) await notify(to, "email_changed", { email }, tx, { visit, locale });
    return { ok: true };
  });
}
