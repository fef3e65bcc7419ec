import { endStreak, secondFactorStreak } from "@/lib/http/limits/streak";
import type { Transaction } from "@/lib/platform/db/client";
import { forgetBrowsers } from "@/lib/sessions/remembered-browser";

/**
 * Removes the authenticator app, recovery codes, remembered browsers and the count of wrong codes. Passkeys stay, since
 * they are ways to sign in, and so does a lock. False if the user had no authenticator app.
 */
export async function resetSecondFactor(tx: Transaction, userId: string): Promise<boolean> {
  const { count } = await tx.authenticatorApp.deleteMany({ where: { userId } });
  await tx.recoveryCode.deleteMany({ where: { userId } });
  await forgetBrowsers(tx, userId);
  await endStreak([secondFactorStreak(userId)], tx);
  // A sign-in that waits for a code would take every one as wrong, and end in a lock.
  if (count > 0) await tx.attempt.deleteMany({ where: { userId } });
  return count > 0;
}
