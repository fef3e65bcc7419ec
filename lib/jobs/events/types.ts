import type { PrismaClient } from "#prisma-client";
import type { JsonObject } from "@/lib/platform/config/types";

/** The user as they were at the time of the event. `roles` holds those that the app gave, and no mapped ones. */
export type EventUser = {
  id: string;
  name: string | null;
  email: string | null;
  image: string | null;
  roles: string[];
};

export type EventAccount = { id: string; provider: string; providerAccountId: string };

/** What each event carries beside its user, as JSON. Add your own by augmenting this: see docs/events.md. */
export interface Events {
  /** `provider` is a provider's id, `password` or `passkey`. */
  userCreated: { provider: string; signUpFields: JsonObject };
  /** `claims` holds the app's own claims. */
  userDeleted: { accounts: EventAccount[]; claims: JsonObject };
  /** `user` is the one who is kept. `from` is gone, and gets no `userDeleted`. */
  userMerged: { from: Pick<EventUser, "id" | "name" | "email"> };
  emailChanged: { previousEmail: string | null };
  signedIn: { provider: string; isNewUser: boolean };
  accountLinked: { account: EventAccount; isNewUser: boolean };
  accountUnlinked: { account: EventAccount };
  /** Only the claims that changed, with null for one that is gone. `account` is null for the app's own. */
  claimsChanged: { account: EventAccount | null; claims: JsonObject };
  /** A provider's security event. `type` is the provider's word for it, and `effects` says what Lanyard did. */
  providerEvent: { account: EventAccount; type: string; effects: string[] };
}

export type EventName = keyof Events;

export type EventContext = {
  /** The same on every try. */
  id: string;
  /** When it happened. */
  at: Date;
  /** Aborts when the handler's time is up. */
  signal: AbortSignal;
  db: PrismaClient;
};

export type EventOf<Name extends EventName> = Events[Name] & EventContext & { user: EventUser };

export type EventHandlers = { [Name in EventName]?: (event: EventOf<Name>) => unknown };
