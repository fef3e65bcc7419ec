import type { OAuthConfig, Provider } from "@auth/core/providers";
import type { Prisma, PrismaClient } from "#prisma-client";
import type { EventHandlers } from "@/lib/jobs/events/types";
import type { MailService } from "@/lib/mail/service";
import type { FeatureChoices } from "@/lib/platform/features";
import type { DefinedProvider } from "@/lib/providers/define";
import type { Callbacks } from "@/lib/sessions/callbacks/types";
import type { Session } from "@/lib/sessions/shape";
import type { Locale, Translator } from "@/lib/texts";
import type { ClaimName, Role } from "./declared";
import type { NavigationLink, PolicySources } from "./pages";
import type { SignUpField } from "./sign-up-field";

export type Json = string | number | boolean | null | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

type Awaitable<T> = T | Promise<T>;

export type HookUser = { id: string; name: string | null; email: string | null };

/** As in Auth.js's own `providers`: a function, the same called with options, or a plain object. */
export type AuthJsProvider = Provider;

type SignIn = {
  /** A provider's id, `password` or `passkey`. */
  provider: string;
  /** What the provider said at this sign-in, by `urn:` name. */
  claims: JsonObject;
  db: PrismaClient;
};

export type BotCheck = {
  /** The URL of the widget's script. Its origin may also be framed and fetched. */
  script: string;
  /** The attributes of the `<div>` that the script fills, inside the form. */
  element: { className?: string; [data: `data-${string}`]: string };
  /**
   * Only `true` passes, and a token that was used before must not. `fields` are the form's, with those that the widget
   * has added. `signal` aborts after 10 seconds.
   */
  verify(answer: { fields: Record<string, unknown>; ip: string | null; signal: AbortSignal }): Awaitable<boolean>;
};

/** What lanyard.config.ts holds. */
export type LanyardConfig = {
  /** The role of every new user. The default is "Visitor". */
  defaultRole?: Role;
  /** When false, only an invitation, or a provider that is limited to your company, brings new users. */
  openRegistration?: boolean;
  /** Where a sign-in without `returnTo` ends. The default is "/". */
  afterSignIn?: string | ((session: Session) => Awaitable<string>);
  /** With `false`, stored passwords are kept. `lanyard doctor` counts the users who would be locked out. */
  passwords?: boolean;
  /** Passkeys belong to the host name in AUTH_URL, and all stop working if it changes. */
  passkeys?: boolean;
  /** Lets users and administrators merge two users. First read "Merging two users" in docs/admin.md. */
  merging?: boolean;
  secondFactor?: {
    /** Of everybody, or of those who have one of these roles. They set one up as they sign in. */
    required?: boolean | Role[];
  };
  /** The languages on offer. The first is for a visitor who asks for none of them. Without it, there is only English. */
  locales?: Locale[];
  welcome?: {
    /** Skips the form when the profile has a name and an address that the provider vouches for. */
    skipWhenComplete?: boolean;
    termsUrl?: string;
    privacyUrl?: string;
  };
  /** More questions for every newcomer, by the name under which each answer is stored. */
  signUpFields?: Record<string, SignUpField>;
  /** A session ends after `idleMinutes` without a request, and `maxMinutes` after its sign-in: 14 and 30 days. */
  session?: { idleMinutes?: number; maxMinutes?: number };
  /** Sends mail through an HTTP service, unless SMTP_URL is set. See docs/mail.md. */
  mailService?: MailService;
  /**
   * How many mails an hour each form sends to email addresses that anybody can type: 200, ten times that for visitors
   * who pass the check for bots, and 30 resets for addresses without a user. The check starts at three quarters of
   * `perHour`, and the last quarter is for visitors without JavaScript.
   */
  mailLimits?: { perHour?: number; withCheckPerHour?: number; resetsWithoutUser?: number };
  /** Your own check, such as `turnstile()`, before each mail that a stranger asks for. See docs/sign-in.md. */
  botCheck?: BotCheck;
  /** The `sweep` job deletes audit events after `retentionDays`. Without it, they are kept for ever. */
  audit?: { retentionDays?: number };
  /** Auth.js's OAuth and OpenID providers, and those from `defineProvider`. A client id and secret turn each one on. */
  providers?: (AuthJsProvider | DefinedProvider)[];
  /**
   * Like `providers`, for functions only. Their redirect URIs have underscores for dashes, only settings turn them on,
   * a built-in provider's options are ignored, and an OpenID subject is always `sub`. So moving Microsoft's to
   * `providers`, or one whose `profile` gives another id, would leave its accounts unmatched.
   */
  // biome-ignore lint/suspicious/noExplicitAny: every preset has its own options and profile.
  presets?: ((options: any) => OAuthConfig<any>)[];
  /** A user has `role` for as long as `claim` is `value`, or is a list that holds it. */
  roles?: { claim: ClaimName; value: Json; role: Role }[];
  /**
   * A `sync` claim that has not been read again for this long decides no access. The default is 7. Claims are read
   * daily, so keep it above 1. `Infinity` turns off this cause of staleness, but not the others.
   */
  claimsStaleAfterDays?: number;
  /** How many accounts each worker reads at a time in the job `reread-claims`. The default is 10. */
  claimsRereadConcurrency?: number;
  /**
   * Claims that never reach the browser or this app's JWT. Neither does one that looks like a secret. `getSession()`
   * still has them, so give a client component `forBrowser(session)`.
   */
  serverOnlyClaims?: ClaimName[];
  /**
   * Your own scopes for API keys and apps, each with the sentence that a user reads before allowing it. If you remove
   * one, keys and tokens lose it.
   */
  scopes?: Record<string, string | ((t: Translator) => string)>;
  /** Turns on Lanyard's features and those of features/index.ts, each with `true` or with its options. */
  features?: FeatureChoices;
  /** Each runs after its change has committed, and is tried again if it throws. See docs/hooks-and-events.md. */
  events?: EventHandlers;
  /**
   * Moves Lanyard's pages and forms below this path, such as "/account". `/api` and `/.well-known` stay. If you change
   * it, move your `ownPages` too, and expect the links in earlier mail to break.
   */
  pathPrefix?: `/${string}`;
  /** Lanyard's pages and routes that you replace with your own, such as "/profile". Leave out `pathPrefix`. */
  ownPages?: string[];
  /** Your links, in the header or among the tabs of the security or admin pages. */
  navigation?: NavigationLink[];
  /** The paths of your `force-static` pages, as their folders spell them: "/pricing", "/blog/[slug]". */
  staticPages?: string[];
  /**
   * Sources that are added to the Content-Security-Policy of your own pages. A host in `script-src` replaces
   * `'strict-dynamic'` with `'self'`, so also list the hosts from which that script loads others.
   */
  csp?: PolicySources;
  /** Auth.js's `jwt` and `session` callbacks. They run after Lanyard's. */
  callbacks?: Callbacks;
  /**
   * The parameters, beside `login_hint` and `prompt`, that a caller of `signIn()` may send to the provider. `scope`
   * adds to the provider's scopes. Those of the protocol, such as `state` and `redirect_uri`, are never passed on.
   */
  signInParams?: string[];
  hooks?: {
    /**
     * Runs before every sign-in and link, and again after each pause. Only `true` admits. The name of an error in
     * messages/ refuses with that text. `user` is null for a newcomer, and `email` is null unless the address is proven.
     */
    admit?(signIn: SignIn & { user: HookUser | null; email: string | null }): Awaitable<boolean | string>;
    /** Runs at every sign-in, by any method. What it returns joins that session's claims. */
    claims?(signIn: SignIn & { user: HookUser }): Awaitable<JsonObject | undefined>;
    /** Runs before a user is deleted, by anyone. Only `true` allows it. The name of an error refuses with that text. */
    beforeDeleteUser?(deletion: { user: HookUser; db: PrismaClient }): Awaitable<boolean | string>;
    /** Runs in a merge's transaction, before your rows move. Write only with `db`, which a dry run rolls back. */
    settleMerge?(merge: {
      from: HookUser;
      into: HookUser;
      dryRun: boolean;
      db: Prisma.TransactionClient;
    }): Awaitable<unknown>;
    /** Runs before `user` gets a new organization. It answers as `beforeDeleteUser` does. */
    beforeCreateOrganization?(creation: {
      user: HookUser;
      name: string;
      db: PrismaClient;
    }): Awaitable<boolean | string>;
    /** Runs before an organization invites someone, and answers the same way. `user` is the sender, or null for a program. */
    beforeInviteMember?(invitation: {
      organization: { id: string; slug: string; name: string };
      email: string;
      role: string;
      user: HookUser | null;
      db: PrismaClient;
    }): Awaitable<boolean | string>;
    /** Runs once when a grant dies, and is not retried. `mailUser` asks the user by mail to reconnect. */
    reconnectRequired?(grant: {
      user: HookUser;
      provider: string;
      accountId: string;
      mailUser(): Promise<void>;
      db: PrismaClient;
    }): Awaitable<void>;
  };
};
