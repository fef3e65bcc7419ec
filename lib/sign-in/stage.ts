import type { Account, User } from "#prisma-client";
import type { Refusal } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import type { Profile } from "@/lib/users/create";
import type { Attempt, Pause } from "./attempt";

/** What the pipeline knows of a user. */
export type SigningIn = Pick<
  User,
  | "id"
  | "name"
  | "email"
  | "image"
  | "roles"
  | "locale"
  | "browserLocale"
  | "timeZone"
  | "signUpFields"
  | "lockedUntil"
  | "secondFactorRequired"
>;

export type KnownAccount = {
  kind: "account";
  user: SigningIn;
  account: Account;
  hasSecondFactor: boolean;
};

/** Whom a proof is of. */
export type Who =
  /** A user, by their password, their passkey or a feature's method. */
  | { kind: "user"; user: SigningIn }
  /** A user, by an account that they have. */
  | KnownAccount
  /** A user who is getting this account. */
  | { kind: "link"; user: SigningIn }
  | { kind: "new"; user?: undefined; profile: Profile };

/** What a stage returns instead of passing. `userId` is for the audit log. */
export type Stop = { kind: "refused"; refusal: Refusal; userId?: string } | { kind: "paused"; pause: Pause };

/** A check that may run several times for one attempt, so it writes nothing. It returns nothing to pass. */
export type Stage = (attempt: Attempt, who: Who, visit: Visit) => Stop | undefined | Promise<Stop | undefined>;

export const refused = (refusal: Refusal, userId?: string): Stop => ({ kind: "refused", refusal, userId });

export const paused = (pause: Pause): Stop => ({ kind: "paused", pause });

/** Thrown while a sign-in is recorded, if what a stage has checked no longer holds. The stages then run again. */
export class Overtaken extends Error {}
