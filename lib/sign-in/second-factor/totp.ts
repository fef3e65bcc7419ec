import { Secret, TOTP } from "otpauth";
import { type Place, seal, unseal } from "@/lib/platform/crypto/seal";
import { db } from "@/lib/platform/db/client";

/** RFC 6238 §5.2: one step either way, for slow typing and a clock that drifts. */
const DRIFT_STEPS = 1;

const secretPlace = (userId: string): Place => ({ table: "AuthenticatorApp", column: "secret", id: userId });

/** The value of `AuthenticatorApp.secret`. */
export function sealAuthenticatorSecret(userId: string, base32: string): string {
  return seal(base32, secretPlace(userId));
}

/** A code without the spaces and dashes that typing or pasting brings along. */
export function tidyCode(typed: string): string {
  return typed
    .normalize("NFKC")
    .replace(/[\s\p{Cf}\p{Pd}]/gu, "")
    .toUpperCase();
}

export function looksLikeTotp(typed: string): boolean {
  return /^\d{6}$/.test(tidyCode(typed));
}

/** The time step of a code that is right just now, else null. */
export function stepOf(base32: string, typed: string): number | null {
  if (!looksLikeTotp(typed)) return null;
  const timestamp = Date.now();
  const secret = Secret.fromBase32(base32);
  const drift = TOTP.validate({ token: tidyCode(typed), secret, timestamp, window: DRIFT_STEPS });
  return drift === null ? null : TOTP.counter({ timestamp }) + drift;
}

/** Uses up the code's time step, and every earlier one, if the code is right. */
export async function spendTotp(userId: string, typed: string): Promise<boolean> {
  const app = await db().authenticatorApp.findUnique({ where: { userId } });
  const step = app && stepOf(unseal(app.secret, secretPlace(userId)), typed);
  if (!step) return false;
  const { count } = await db().authenticatorApp.updateMany({
    where: { userId, lastStep: { lt: step } },
    data: { lastStep: step },
  });
  return count === 1;
}
