// Providers that a feature keeps in the database. Somebody other than the owner runs them and can sign in as any of
// their users, so `isSupplied` marks each place that limits what this opens.

import type { Account } from "#prisma-client";
import type { Result } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { domainOf } from "@/lib/mail/address";
import type { Transaction } from "@/lib/platform/db/client";
import { findProviderSource, supplierOf, suppliers } from "@/lib/platform/features";
import type { Send } from "@/lib/providers/oauth/ask";
import type { Descriptor, Provider, ProviderSettings, ReadSetting } from "@/lib/providers/oauth/descriptor";
import type { Identity } from "@/lib/providers/oauth/identity";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import { findProvider } from "./registry";
import { applySettings } from "./settings";

/** `issuedAt` is when the provider gave its tokens, in seconds since 1970. A sign-in may have been paused since. */
type RecordedSignIn = { isNewAccount: boolean; issuedAt?: number; visit: Visit };

export type ProviderSource = {
  /** It is asked at every use, so a change holds at once in every process. Build the answer with `supplyProvider`. */
  find(id: string, tx?: Transaction): Promise<Provider | undefined>;
  /** Runs in the transaction that records a sign-in or a link, once the account has its claims. */
  recorded?(tx: Transaction, account: Account, signIn: RecordedSignIn): Promise<void>;
  /** The provider has `disabled` the account or `refused` its grant, or that has `expired`. The account is locked. */
  ended?(tx: Transaction, account: Account, reason: "disabled" | "refused" | "expired"): Promise<void>;
  /** Whether the user may not unlink their accounts of this provider. */
  keepsAccounts?(tx: Transaction, id: string, userId: string): Promise<boolean>;
  /** Whether a user who has an account of this provider must also keep a way in that no such provider controls. */
  needsOwnWay?(tx: Transaction, id: string, userId: string): Promise<boolean>;
  /** Takes what came of a `trial`, whose identity has its `profile` and may be in any domain. Nothing else is recorded. */
  tried?(id: string, result: Result<{ identity: Identity; grant?: { tokens: Tokens } }>): Promise<void>;
};

export const isSupplied = (id = "") => supplierOf(id) !== undefined;

/** For SQL's LIKE: the ids that the active features supply. */
export const suppliedPatterns = () => suppliers().flatMap(({ prefix, isOn }) => (isOn ? `${prefix}-%` : []));

/** A provider of the settings, or else one that a feature supplies. Inside a transaction, pass it. */
export async function loadProvider(id: string, tx?: Transaction): Promise<Provider | undefined> {
  return findProvider(id) ?? (await findProviderSource(id))?.find(id, tx);
}

export const unsetSetting: ReadSetting = () => undefined;

type Chosen = "connectOnly" | "joinsWhileClosed" | "offlineAccess" | "callsUserinfo";

type Supplied = Pick<ProviderSettings, "id" | "clientId" | "clientSecret"> &
  Partial<Pick<ProviderSettings, Chosen>> & {
    /** It speaks for the email addresses in these domains, and for no other. */
    allowedDomains: string[];
    guard: Send;
  };

/** Every other setting has its default: it links nobody automatically, and is no second factor or authority. */
export function supplyProvider(descriptor: Descriptor, { id, clientId, guard, ...settings }: Supplied): Provider {
  const provider = applySettings({ id, clientId }, descriptor, unsetSetting);
  return { ...provider, ...settings, guard, fetch: guard, trustEmail: true, fixesEmail: true, receivesEvents: true };
}

/** Whether a provider may sign in the user who has this email address today. */
export function speaksFor({ id, allowedDomains = [] }: Provider, email: string | null | undefined): boolean {
  return !isSupplied(id) || allowedDomains.includes(domainOf(email));
}
