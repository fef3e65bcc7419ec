import { cookieHeader } from "@/lib/http/cookies";
import { noteOnce } from "@/lib/http/limits/one-time";
import { type Result, refusalUrl } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { randomToken } from "@/lib/platform/crypto/random";
import { type Place, seal, unseal } from "@/lib/platform/crypto/seal";
import type { NewKey } from "./create";

// A new key reaches its page in an encrypted cookie, since the database holds only its hash. A page cannot clear a
// cookie, so it spends a ticket instead, and shows nothing when it is loaded again.

const KEY_COOKIE = "new-key";
const TICKET_COOKIE = "new-key-ticket";
const SECONDS = 60;

type Held = NewKey & { until: number };

const placeOf = (sessionId: string): Place => ({ table: "cookie", column: KEY_COOKIE, id: sessionId });

/** The URL of the page that then shows the key, or the refusal. */
export function handOver(result: Result<NewKey>, page: string, sessionId: string, visit: Visit): string {
  if (!result.ok) return refusalUrl(page, result);
  const held: Held = { id: result.id, key: result.key, until: Date.now() + SECONDS * 1000 };
  visit.setCookie(KEY_COOKIE, seal(JSON.stringify(held), placeOf(sessionId)), SECONDS);
  return page;
}

/** A second click gets the first one's key, and a ticket of its own: the page that the browser dropped may have spent one. */
export function withTicket<Context>(handler: (request: Request, context: Context) => Promise<Response>) {
  return async (request: Request, context: Context): Promise<Response> => {
    const response = await handler(request, context);
    if (response.headers.getSetCookie().some((cookie) => cookie.includes(`.${KEY_COOKIE}=`))) {
      response.headers.append("set-cookie", cookieHeader(TICKET_COOKIE, randomToken(), SECONDS));
    }
    return response;
  };
}

/** The key that this session has just made, if it is among `listed` and has not been shown. */
export async function takeNewKey(visit: Visit, sessionId: string, listed: { id: string }[]): Promise<string | null> {
  const [held, ticket] = [open(visit.cookie(KEY_COOKIE), sessionId), visit.cookie(TICKET_COOKIE)];
  if (!held || !ticket || held.until < Date.now() || !listed.some(({ id }) => id === held.id)) return null;
  return (await noteOnce(`${TICKET_COOKIE}:${ticket}`, new Date(held.until))) ? held.key : null;
}

function open(sealed = "", sessionId: string): Held | undefined {
  try {
    return JSON.parse(unseal(sealed, placeOf(sessionId)));
  } catch {
    return undefined;
  }
}
