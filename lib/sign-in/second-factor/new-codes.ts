import type { Visit } from "@/lib/http/visit";
import { type Place, seal, unsealJson } from "@/lib/platform/crypto/seal";

// New recovery codes reach their page in a sealed cookie, since the database holds only their hashes.

const COOKIE = "new-codes";
const SECONDS = 5 * 60;

type Held = { codes: string[]; until: number };

const placeOf = (sessionId: string): Place => ({ table: "cookie", column: COOKIE, id: sessionId });

export function holdNewCodes(visit: Visit, sessionId: string, codes: string[]): void {
  const held: Held = { codes, until: Date.now() + SECONDS * 1000 };
  visit.setCookie(COOKIE, seal(JSON.stringify(held), placeOf(sessionId)), SECONDS);
}

/** Null once they are put away, after five minutes, and in any other session. */
export function readNewCodes(visit: Visit, sessionId: string): string[] | null {
  const held = unsealJson<Held>(visit.cookie(COOKIE), placeOf(sessionId));
  return held && held.until > Date.now() ? held.codes : null;
}

export function putAwayNewCodes(visit: Visit): void {
  visit.clearCookie(COOKIE);
}
