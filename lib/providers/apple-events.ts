import * as z from "zod";
import { parseJson } from "@/lib/http/json";
import { verifyEventToken } from "@/lib/providers/oauth/event-token";
import { asSeconds, type Effect, EventError, type EventFormat } from "@/lib/providers/oauth/security-event";

const envelope = z.object({ payload: z.string() });

// Apple's documentation shows an object, and its servers send that object as a string.
const notification = z.preprocess(
  (events) => (typeof events === "string" ? parseJson(events) : events),
  z.object({ type: z.string().max(200), sub: z.string().min(1), event_time: z.number().optional() }),
);

/** `email-enabled` and `email-disabled` concern Apple's forwarding of mail, and are only passed to the owner. */
const ENDS = ["consent-revoked", "account-deleted", "account-delete"];

/** Sign in with Apple's server-to-server notifications. */
export const appleEvents: EventFormat = {
  async read(provider, { body }) {
    const { claims } = await verifyEventToken(provider, envelope.safeParse(parseJson(body)).data?.payload ?? "");
    const event = notification.safeParse(claims.events).data;
    if (!event) throw new EventError("invalid_request", "This token is not a notification.");

    const { type, sub, event_time = claims.iat } = event;
    const effects: Effect[] = ENDS.includes(type) ? ["endGrant", "endSessions"] : [];
    const events = [{ type, effects, subject: { sub }, at: asSeconds(event_time) }];
    return { id: claims.jti, events, answer: new Response() };
  },
};
