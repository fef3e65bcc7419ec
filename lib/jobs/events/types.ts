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

/**
 * What each event carries beside its user, as JSON. Add your own by augmenting this, with no field named `id`, `user`,
 * `at`, `signal` or `db`. See docs/hooks-and-events.md.
 */
export interface Events {
  /** `provider` is a provider's id, `password` or `passkey`. */
  userCreated: { provider: string; signUpFields: JsonObject };
  /** `claims` holds the app's own claims. */
  userDeleted: { accounts: EventAccount[]; claims: JsonObject };
  /** `user` is the one who is kept. `from` is gone, and gets no `userDeleted`. */
  userMerged: { from: Pick<EventUser, "id" | "name" | "email"> };
  emailChanged: { previousEmail: string | null };
  /** It also follows a sign-up, a reset or a posted ID token, but not the confirming of a session. */
  signedIn: { provider: string; isNewUser: boolean };
  accountLinked: { account: EventAccount; isNewUser: boolean };
  accountUnlinked: { account: EventAccount };
  /**
   * Only the claims that changed, with null for one that is gone. `account` is null for the app's own. It does not come
   * for a new user's first claims, for `session` claims, or for a claim that only goes stale.
   */
  claimsChanged: { account: EventAccount | null; claims: JsonObject };
  /** A provider's security event. `type` is the provider's word for it, and `effects` says what Lanyard did. */
  providerEvent: { account: EventAccount; type: string; effects: string[] };
}

export type EventName = keyof Events;

export type EventContext = {
  /** The same on every try. */
  id: string;
  /** When it happened. An event that was given up and then retried arrives after later ones. */
  at: Date;
  /** Aborts after 20 seconds, when the try counts as failed. */
  signal: AbortSignal;
  db: PrismaClient;
};

export type EventOf<Name extends EventName> = Events[Name] & EventContext & { user: EventUser };

export type EventHandlers = { [Name in EventName]?: (event: EventOf<Name>) => unknown };
