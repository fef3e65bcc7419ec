// A client's new secret reaches its page in an encrypted cookie, since the database holds only its hash.

import type { Visit } from "@/lib/http/visit";
import { type Place, seal, unseal } from "@/lib/platform/crypto/seal";
import type { Credentials } from "./clients";

const COOKIE = "new-client";
const SECONDS = 5 * 60;

const placeOf = (sessionId: string): Place => ({ table: "cookie", column: COOKIE, id: sessionId });

export function holdCredentials(visit: Visit, sessionId: string, { clientId, clientSecret }: Credentials): void {
  const held = { clientId, clientSecret, until: Date.now() + SECONDS * 1000 };
  visit.setCookie(COOKIE, seal(JSON.stringify(held), placeOf(sessionId)), SECONDS);
}

/** Null after five minutes, and in any other session. */
export function readCredentials(visit: Visit, sessionId: string): Credentials | null {
  try {
    const held: Credentials & { until: number } = JSON.parse(unseal(visit.cookie(COOKIE) ?? "", placeOf(sessionId)));
    return held.until > Date.now() ? held : null;
  } catch {
    return null;
  }
}
