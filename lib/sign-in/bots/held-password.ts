import type { Visit } from "@/lib/http/visit";
import { SealError, seal, unseal } from "@/lib/platform/crypto/seal";

// A sign-up's password waits for the check in an encrypted cookie, since the database may hold only its hash.

const COOKIE = "held-password";
const SECONDS = 30 * 60;

const placeOf = (attemptId: string) => ({ table: "cookie", column: COOKIE, id: attemptId });

export function holdPassword(visit: Visit, attemptId: string, password: string): void {
  visit.setCookie(COOKIE, seal(password, placeOf(attemptId)), SECONDS);
}

/** It is gone if a later sign-up in this browser has taken its place. */
export function takePassword(visit: Visit, attemptId: string): string | undefined {
  try {
    const password = unseal(visit.cookie(COOKIE) ?? "", placeOf(attemptId));
    visit.clearCookie(COOKIE);
    return password;
  } catch (error) {
    if (error instanceof SealError) return undefined;
    throw error;
  }
}
