import { countGuess, endStreak, FOREVER, secondFactorStreak } from "@/lib/http/limits/streak";
import { type Refusal, type Result, refuse } from "@/lib/http/refusal";
import { type Visit, whoTried } from "@/lib/http/visit";
import { notify } from "@/lib/jobs/events/notify";
import { db, type Transaction } from "@/lib/platform/db/client";
import { provePasskey } from "@/lib/sign-in/passkeys/passkey";
import { audit } from "@/lib/users/audit/audit";
import { spendRecoveryCode } from "./recovery-codes";
import { looksLikeTotp, spendTotp } from "./totp";

/**
 * Takes a code from the authenticator app, or a recovery code. Every fifth wrong one in a row locks the user.
 * `method` is that of the first step, under which a wrong code is counted as a failure.
 */
export async function proveByCode(userId: string, code: string, method: string, visit: Visit): Promise<Result> {
  const streak = secondFactorStreak(userId);
  const guess = await countGuess(streak);
  if (!guess.allowed) return { ...refuseLocked(guess.until), cause: whoTried(userId, visit) };

  if (await (looksLikeTotp(code) ? spendTotp(userId, code) : spendAndReport(userId, code, visit))) {
    await endStreak([streak]);
    return { ok: true };
  }

  await audit({ type: "second_factor_refused", userId, method, ip: visit.ip });
  if (!guess.pausesUntil) return refuse("wrong_second_factor");
  await lockOut(userId, guess.pausesUntil, visit);
  return refuseLocked(guess.pausesUntil);
}

/** Takes one of the user's passkeys. After a first step that was also a passkey, it must verify its user. */
export async function proveByPasskey(
  userId: string,
  json: string,
  { mustVerify }: { mustVerify: boolean },
  visit: Visit,
): Promise<Result<{ credentialID: string }>> {
  const proven = await provePasskey(json, visit);
  if (!proven.ok) return proven;
  if (proven.userId === userId && (proven.verified || !mustVerify)) {
    await endStreak([secondFactorStreak(userId)]);
    return { ok: true, credentialID: proven.credentialID };
  }
  await audit({ type: "second_factor_refused", userId, method: "passkey", ip: visit.ip });
  return refuse(proven.userId === userId ? "passkey_unverified" : "wrong_account");
}

function refuseLocked(until: Date): Refusal {
  return until >= FOREVER ? refuse("locked_for_good") : refuse("locked", { until });
}

function spendAndReport(userId: string, recoveryCode: string, visit: Visit): Promise<boolean> {
  return db().$transaction(async (tx) => {
    const isSpent = await spendRecoveryCode(userId, recoveryCode, tx);
    if (isSpent) await report(tx, "recovery_code_used", userId, visit);
    return isSpent;
  });
}

function lockOut(userId: string, until: Date, visit: Visit): Promise<void> {
  return db().$transaction(async (tx) => {
    // An administrator's longer lock stays.
    const { count } = await tx.user.updateMany({
      where: { id: userId, OR: [{ lockedUntil: null }, { lockedUntil: { lt: until } }] },
      data: { lockedUntil: until },
    });
    if (count > 0) await report(tx, "locked_out", userId, visit);
  });
}

async function report(tx: Transaction, type: "locked_out" | "recovery_code_used", userId: string, visit: Visit) {
  await audit({ type, userId, ip: visit.ip }, tx);
  const user = await tx.user.findUnique({ where: { id: userId }, select: { email: true } });
  await notify(user?.email ?? null, type, {}, tx, { visit });
}
