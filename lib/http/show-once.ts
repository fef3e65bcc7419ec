// A new secret reaches its page in an encrypted cookie, since the database holds only its hash. A page cannot clear a
// cookie, so it spends a ticket instead, and shows nothing when it is loaded again.

import { randomToken } from "@/lib/platform/crypto/random";
import { type Place, seal, unsealJson } from "@/lib/platform/crypto/seal";
import { noteOnce } from "./limits/one-time";
import { cookieHeader, type Visit } from "./visit";

const SECONDS = 60;

export function shownOnce<Value extends object>(cookie: string) {
  const ticketCookie = `${cookie}-ticket`;
  const placeOf = (sessionId: string): Place => ({ table: "cookie", column: cookie, id: sessionId });

  return {
    hold(visit: Visit, sessionId: string, value: Value): void {
      const held = { ...value, until: Date.now() + SECONDS * 1000 };
      visit.setCookie(cookie, seal(JSON.stringify(held), placeOf(sessionId)), SECONDS);
    },

    /** A second click gets the first one's secret, and a ticket of its own: the page that the browser dropped may have spent one. */
    withTicket<Context>(handler: (request: Request, context: Context) => Promise<Response>) {
      return async (request: Request, context: Context): Promise<Response> => {
        const response = await handler(request, context);
        if (response.headers.getSetCookie().some((each) => each.includes(`.${cookie}=`))) {
          response.headers.append("set-cookie", cookieHeader(ticketCookie, randomToken(), SECONDS));
        }
        return response;
      };
    },

    /** What this session has just made, if it belongs on the page and has not been shown. */
    async take(visit: Visit, sessionId: string, belongs: (value: Value) => boolean): Promise<Value | null> {
      const held = unsealJson<Value & { until: number }>(visit.cookie(cookie), placeOf(sessionId));
      const ticket = visit.cookie(ticketCookie);
      if (!held || !ticket || held.until < Date.now() || !belongs(held)) return null;
      return (await noteOnce(`${ticketCookie}:${ticket}`, new Date(held.until))) ? held : null;
    },
  };
}
