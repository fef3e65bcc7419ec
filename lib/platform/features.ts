// The one file that reads the list of features. It runs in the worker and in commands too, so it imports no Next.js.

import type { Command } from "commander";
import type { ReactNode } from "react";
import * as z from "zod";
import { features as shipped } from "#features";
import { features as own } from "#owner/features/index";
import type { BearerToken } from "@/lib/api/bearer-token";
import type { OrganizationCheck } from "@/lib/api/caller";
import type { Tool } from "@/lib/api/tool";
import type { Result } from "@/lib/http/refusal";
import type { EventHandlers } from "@/lib/jobs/events/types";
import type { Job } from "@/lib/jobs/queue/job";
import { config } from "@/lib/platform/config/config";
import type { NavigationLink, Switcher } from "@/lib/platform/config/pages";
import type { EncryptedColumn } from "@/lib/platform/crypto/encrypted-column";
import type { Transaction } from "@/lib/platform/db/client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { SecurityEvent } from "@/lib/providers/oauth/security-event";
import type { ProviderSource } from "@/lib/providers/supplied";
import type { SessionKey } from "@/lib/sessions/feature-keys";
import type { SignedIn } from "@/lib/sessions/load";
import type { HandedOver } from "@/lib/sign-in/authjs/hand-over";
import type { SignInMethod } from "@/lib/sign-in/method";
import type { Stage } from "@/lib/sign-in/stage";
import type { Translator } from "@/lib/texts";
import type { GrantStore } from "@/lib/tokens/store";
import type { Targets } from "@/lib/users/invitations/targets";
import type { MergePart } from "@/lib/users/merge/part";

export type CardPage = "profile" | "security" | "adminUser" | "deleteUser";

/** On `adminUser`, `userId` is the user who is shown, not the administrator. */
type Card = (props: { userId: string }) => ReactNode | Promise<ReactNode>;

/** What a feature adds. */
export type Feature = {
  /** Its key in features/index.ts. */
  name: string;
  /** They run at every sign-in and link, after Lanyard's checks and before anything is recorded. */
  stages?: Stage[];
  /** Whether the page that a sign-in or a confirmation leads to needs a second factor. The user then sets one up on the way. */
  needsSecondFactor?(userId: string, returnTo: string): Promise<boolean>;
  /** One more way to sign in. Sessions and the audit log give the feature's name as their method. */
  signInMethod?: SignInMethod;
  /** One more key in every session, which is read in the same statement. */
  sessionKey?: SessionKey;
  /** Providers from the database. Its entry in features/index.ts says which ids are its own. */
  providers?: ProviderSource;
  /** What a person can be invited to, beside the site. */
  invitationTargets?: Targets;
  /** Both run in the transaction that deletes a user, whose row is locked. Every feature's `check` comes first. */
  userDeletion?: {
    /** `actor` is the user's own id if they asked for it. */
    check(tx: Transaction, userId: string, actor: string): Promise<Result>;
    prepare(tx: Transaction, userId: string, actor: string): Promise<void>;
  };
  /** What becomes of its rows when two users are merged. It runs even while the feature is off. */
  userMerge?: MergePart;
  /** A menu beside the avatar, for a visitor who is signed in. */
  switcher?(signedIn: SignedIn, t: Translator): Switcher;
  /** They are imported by the worker, and not for a page. */
  jobs?: () => Promise<Job[]>;
  /** Commands of `lanyard`, each under its name. One is imported when it runs, or for the help. */
  commands?: Record<string, () => Promise<Command>>;
  /** They are delivered and retried apart from the owner's handlers, and from other features'. */
  events?: EventHandlers;
  navigation?: NavigationLink[];
  /** A card is imported when its page is drawn, so that it may use Next.js. */
  cards?: { [Page in CardPage]?: () => Promise<Card> };
  /** `lanyard rekey` covers these even while the feature is off. */
  encryptedColumns?: EncryptedColumn[];
  /** A table of grants that are no user's. They are refreshed, kept alive and revoked as users' are. */
  grantStore?: GrantStore;
  /** Finishes an authorization that the feature started with `forFeature`, and says where the visitor goes next. */
  receiveGrant?(handedOver: HandedOver): Promise<string>;
  /** Applies a provider's verified event to the feature's own grants. It also gets replays. */
  receiveSecurityEvent?(provider: Provider, event: SecurityEvent): Promise<void>;
  /** Where "Not now" on /confirm leads, if `returnTo` is the feature's and somebody waits there for an answer. */
  declineUrl?(returnTo: string): string | undefined;
  /** One more kind of token that `requireCaller` takes. */
  bearerToken?: BearerToken;
  /** Decides `requireCaller`'s `organization`, for the one feature that keeps organizations. */
  checkOrganization?: OrganizationCheck;
  /** For agents, beside the owner's in mcp-tools.ts. They are imported when an agent calls. */
  tools?: () => Promise<Tool[]>;
  /** Ends the user's keys and tokens, in the transaction of a lock, a password reset or the end of a company account. */
  revokeAccess?(tx: Transaction, userId: string): Promise<unknown>;
  /** Its keys join "Download my data". An async iterable of arrays is streamed as one list. */
  exportUser?(userId: string): Promise<Record<string, unknown>>;
};

export function defineFeature(feature: Feature): Feature {
  return feature;
}

type Entry = {
  load(): Promise<{ feature: Feature; options?: z.ZodType }>;
  /** It supplies the providers whose ids are the prefix, a dash and 20 hex digits. Pages give them all this name. */
  providers?: { prefix: string; name: string };
};

type Listed = typeof shipped & typeof own;

export type FeatureName = keyof Listed;

type OptionsOf<Name extends FeatureName> = Listed[Name] extends { load(): Promise<infer Module> }
  ? Module["options" & keyof Module] extends infer Schema extends z.ZodType
    ? z.input<Schema>
    : never
  : never;

/** `features` in lanyard.config.ts: `true`, `false`, or what the feature's `options` schema takes. */
export type FeatureChoices = { [Name in FeatureName]?: boolean | OptionsOf<Name> };

const list = (): Record<string, Entry> => ({ ...shipped, ...own });
const choices = (): Record<string, unknown> => config().features ?? {};
const isOn = (name: string) => Boolean(choices()[name]);

export const namesOfActiveFeatures = () => Object.keys(list()).filter(isOn);

export const isFeatureOn = (name: FeatureName): boolean => isOn(name);

/** A feature's options, parsed by its schema. `true` stands for `{}`. */
export function featureOptions<Schema extends z.ZodType>(name: string, schema: Schema): z.output<Schema> {
  const choice = choices()[name];
  const parsed = schema.safeParse(typeof choice === "object" ? choice : {});
  if (parsed.success) return parsed.data;
  throw new Error(`features.${name} in lanyard.config.ts is wrong:\n${z.prettifyError(parsed.error)}`);
}

/** Wraps a route handler, which then answers 404 while the feature is off. */
export function featureRoute<Rest extends unknown[]>(
  name: FeatureName,
  handler: (request: Request, ...rest: Rest) => Response | Promise<Response>,
) {
  return async (request: Request, ...rest: Rest): Promise<Response> =>
    isOn(name)
      ? handler(request, ...rest)
      : new Response(null, { status: 404, headers: { "cache-control": "no-store" } });
}

export function featureProblems(): string[] {
  const known = Object.keys(list()).join(", ") || "none";
  return Object.keys(choices())
    .filter((name) => !Object.hasOwn(list(), name))
    .map((name) => `features.${name} in lanyard.config.ts is not a feature. The features are: ${known}.`);
}

/** The features that are on, in the order of the list. The others are not imported. */
export async function activeFeatures(): Promise<Feature[]> {
  const [problem] = featureProblems();
  if (problem) throw new Error(problem);
  return Promise.all(Object.entries(list()).flatMap(([name, entry]) => (isOn(name) ? load(name, entry) : [])));
}

async function load(name: string, entry: Entry): Promise<Feature> {
  const { feature, options } = await entry.load();
  if (feature?.name !== name) throw new Error(`The feature ${name} must export \`feature\`, with the name "${name}".`);
  if (options && isOn(name)) featureOptions(name, options);
  return feature;
}

/** The features' ways to sign in that work today, each under its feature's name. */
export async function featureMethods(): Promise<(SignInMethod & { name: string })[]> {
  return (await activeFeatures()).flatMap(({ name, signInMethod }) =>
    signInMethod?.isOffered() ? { ...signInMethod, name } : [],
  );
}

export async function findFeatureMethod(name: string): Promise<SignInMethod | undefined> {
  return (await featureMethods()).find((method) => method.name === name);
}

/** What the features say of the providers that they supply. A session read needs no more, and so loads nothing. */
export const suppliers = () =>
  Object.entries(list()).flatMap(([feature, { providers }]) =>
    providers ? { ...providers, feature, isOn: isOn(feature) } : [],
  );

export function supplierOf(providerId: string) {
  const prefix = /^([a-z]+)-[\da-f]{20}$/.exec(providerId)?.[1];
  return prefix ? suppliers().find((supplier) => supplier.prefix === prefix) : undefined;
}

/** For a metric's label, which must have few values. A feature's providers share one. */
export const providerLabel = (providerId: string) => supplierOf(providerId)?.prefix ?? providerId;

export async function findProviderSource(providerId: string): Promise<ProviderSource | undefined> {
  const supplier = supplierOf(providerId);
  return supplier && (await activeFeatures()).find(({ name }) => name === supplier.feature)?.providers;
}

export async function featureJobs(): Promise<Job[]> {
  return (await Promise.all((await activeFeatures()).map((feature) => feature.jobs?.() ?? []))).flat();
}

export async function featureCommands(): Promise<NonNullable<Feature["commands"]>> {
  return Object.assign({}, ...(await activeFeatures()).map((feature) => feature.commands));
}

const allFeatures = () => Promise.all(Object.entries(list()).map(([name, entry]) => load(name, entry)));

export async function featureMergeParts(): Promise<MergePart[]> {
  return (await allFeatures()).flatMap(({ userMerge }) => userMerge ?? []);
}

/** Those of every feature. One that is off may still have rows, which must outlast the old key. */
export async function featureColumns(): Promise<EncryptedColumn[]> {
  return (await allFeatures()).flatMap((feature) => feature.encryptedColumns ?? []);
}
