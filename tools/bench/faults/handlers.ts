import type { EventHandlers, EventOf } from "@/lib/jobs/events/types";

const forward =
  (name: string) =>
  async ({ id, user, signal }: Pick<EventOf<"signedIn">, "id" | "user" | "signal">) => {
    const body = JSON.stringify({ id, name, userId: user.id });
    const response = await fetch(String(process.env.RECEIVER_URL), { method: "POST", body, signal });
    if (!response.ok) throw new Error(`The receiver answered ${response.status}.`);
  };

/** The handlers of the site under faults, which pass each event on to receiver.ts. */
export const handlers: EventHandlers = {
  userCreated: forward("userCreated"),
  accountLinked: forward("accountLinked"),
  signedIn: forward("signedIn"),
};
