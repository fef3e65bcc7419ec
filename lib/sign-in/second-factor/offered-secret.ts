import { hkdfSync } from "node:crypto";
import type { Visit } from "@/lib/http/visit";
import { settings } from "@/lib/platform/config/settings";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { type Place, seal, unseal } from "@/lib/platform/crypto/seal";

/** RFC 4226 §4 recommends 160 bits. */
const KEY_BYTES = 20;
const SALT_COOKIE = "authenticator-salt";
const KEPT_COOKIE = "authenticator-key";

function sessionOf(visit: Visit): string {
  const session = visit.cookie("session");
  if (!session) throw new Error("Only a signed-in browser is offered an authenticator key.");
  return session;
}

const placeOf = (visit: Visit): Place => ({ table: "cookie", column: KEPT_COOKIE, id: hashToken(sessionOf(visit)) });

/**
 * The secret of the offered key, in hex. It is derived from the session's cookie, so it is the same after a reload or a
 * wrong code, no other browser sees it, and nothing is stored until it is proven.
 */
export function offeredSecret(visit: Visit): string {
  try {
    return unseal(visit.cookie(KEPT_COOKIE) ?? "", placeOf(visit));
  } catch {
    const purpose = `lanyard authenticator ${visit.cookie(SALT_COOKIE)?.slice(0, 64) ?? ""}`;
    const secret = hkdfSync("sha256", sessionOf(visit), settings().AUTH_SECRET[0], purpose, KEY_BYTES);
    return Buffer.from(secret).toString("hex");
  }
}

/** `renew` changes the session's cookie, and the user may have scanned the key already. */
export async function keepOfferedSecret(visit: Visit, renew: () => Promise<void>): Promise<void> {
  const secret = visit.cookie("session") && offeredSecret(visit);
  await renew();
  if (secret) visit.setCookie(KEPT_COOKIE, seal(secret, placeOf(visit)));
}

export function offerAnotherSecret(visit: Visit): void {
  visit.setCookie(SALT_COOKIE, randomToken());
  if (visit.cookie(KEPT_COOKIE)) visit.clearCookie(KEPT_COOKIE);
}
