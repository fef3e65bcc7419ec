import type { NextRequest } from "next/server";
import type { Account, DefaultSession, Profile, User } from "next-auth";
import type { JWT } from "next-auth/jwt";
import type { Session, Token } from "@/lib/sessions/shape";

type Awaitable<T> = T | Promise<T>;

/** What `jwt` gets beside the token: `session` on an update, the rest at a sign-in, and nothing on a read. */
export type Occasion = {
  trigger?: "signIn" | "signUp" | "update";
  user?: User & { id: string };
  /** It has no `refresh_token`. */
  account?: Account;
  profile?: Profile;
  isNewUser?: boolean;
  /** What was passed to `update()`. A visitor can send anything here. */
  // biome-ignore lint/suspicious/noExplicitAny: as in Auth.js, so that a callback written for it compiles.
  session?: any;
};

/** Auth.js's callbacks. They run after Lanyard's. */
export type Callbacks = {
  /**
   * The keys that it adds at a sign-in or an update are stored with the session, encrypted, up to 16 KB. Lanyard's own
   * keys, such as `roles` and `claims`, are read anew each time. Null ends the session. A throw fails the request, and
   * signs nobody out.
   */
  jwt?(params: Occasion & { token: Token }): Awaitable<JWT | null>;
  session?(params: { session: Session; token: Token }): Awaitable<Session | DefaultSession>;
  /**
   * Runs where `auth` is the proxy, or wraps it or a route. `true` goes on, a `Response` is sent, and anything else
   * leads to the sign-in page, unless `auth` wraps a function. Each page must still check access itself.
   */
  authorized?(params: { request: NextRequest; auth: Session | null }): Awaitable<boolean | Response | undefined>;
  /** Use `hooks.admit`. */
  signIn?: never;
  /** Use AUTH_ALLOWED_ORIGINS. */
  redirect?: never;
};
