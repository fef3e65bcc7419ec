import { config } from "@/lib/platform/config/config";
import { supplierOf } from "@/lib/platform/features";
import type { ProfileSource } from "@/lib/providers/oauth/claim-rules";
import { findProvider } from "@/lib/providers/registry";
import { hasIssuer, hasRunOut } from "@/lib/tokens/accounts/grant";
import type { Claim, Staleness } from "./claims";

// Which of a user's accounts supplies a provider's claims, and which of those claims are stale. The session, the JWT
// and the admin's pages all ask here.

const STALE_AFTER_DAYS = 7;
const DAY_MS = 24 * 60 * 60_000;

export const staleAfterMs = () => (config().claimsStaleAfterDays ?? STALE_AFTER_DAYS) * DAY_MS;

/** The session's statement gives its times as text. */
type Time = Date | string;

type StoredClaim = {
  name: string;
  value: unknown;
  mode: "sync" | "once";
  source: ProfileSource;
  readAt: Time | null;
  updatedAt: Time;
};

export type AccountWithClaims = {
  id: string;
  provider: string;
  issuer: string;
  createdAt: Time;
  deadAt: Time | null;
  revokedAt: Time | null;
  /** These three are read only for a dead grant. */
  refresh_token: string | null;
  refreshExpiresAt: Time | null;
  expires_at: bigint | number | null;
  claimsReadAt: Time;
  idTokenReadAt: Time | null;
  claims: StoredClaim[] | null;
};

/** The account that signed in, if one did. With `byIdToken` it read nothing else, so other claims can be stale. */
export type SignedInWith = { accountId?: string | null; byIdToken?: boolean };

const msOf = (time: Time) => new Date(time).getTime();

/** For each provider, one account supplies all: the one that signed in, else the oldest. */
export function providerClaims(accounts: AccountWithClaims[], signedInWith: SignedInWith = {}): Claim[] {
  const suppliers = new Map<string, AccountWithClaims>();
  for (const account of accounts.toSorted((a, b) => msOf(a.createdAt) - msOf(b.createdAt) || (a.id < b.id ? -1 : 1))) {
    if (account.id === signedInWith.accountId || !suppliers.has(account.provider)) {
      suppliers.set(account.provider, account);
    }
  }
  return [...suppliers.values()].flatMap((account) => claimsOfAccount(account, signedInWith));
}

export function claimsOfAccount(account: AccountWithClaims, { accountId, byIdToken }: SignedInWith = {}): Claim[] {
  const isOwn = account.id === accountId;
  // What a sign-in has read itself does not age, but holds only until the provider refuses the grant.
  const ownHolds = isOwn && (byIdToken ? idTokenHolds(account) : refusalTimeOf(account) === undefined);
  const besideIdToken = (readAt: Time) => (ownHolds && !byIdToken ? undefined : stalenessOf(account, readAt));
  const stale = {
    id_token: ownHolds ? undefined : stalenessOf(account, account.idTokenReadAt ?? account.claimsReadAt),
    userinfo: besideIdToken(account.claimsReadAt),
  };
  return (account.claims ?? []).map(({ name, value, mode, source, readAt, updatedAt }) => ({
    name,
    value: value as Claim["value"],
    provider: account.provider,
    mode,
    updatedAt: typeof updatedAt === "string" ? updatedAt : updatedAt.toISOString(),
    stale: mode !== "sync" ? undefined : readAt ? besideIdToken(readAt) : stale[source],
  }));
}

/** A posted ID token mends no grant, but is the newer word if it came after the refusal. */
export function idTokenHolds(account: AccountWithClaims): boolean {
  return msOf(account.idTokenReadAt ?? account.claimsReadAt) > (refusalTimeOf(account) ?? 0);
}

/** When the provider refused or revoked the grant. A token that merely ran out says nothing about the person. */
function refusalTimeOf(account: AccountWithClaims): number | undefined {
  const { deadAt, revokedAt, refresh_token, refreshExpiresAt, expires_at } = account;
  if (!deadAt) return undefined;
  if (revokedAt && msOf(revokedAt) >= msOf(deadAt)) return msOf(revokedAt);
  const ranOut = refresh_token
    ? hasRunOut(refreshExpiresAt, msOf(deadAt))
    : expires_at !== null && Number(expires_at) * 1000 <= msOf(deadAt);
  return ranOut ? undefined : msOf(deadAt);
}

function stalenessOf(account: AccountWithClaims, readAt: Time): Staleness | undefined {
  const because = (reason: Staleness["reason"]) => ({ accountId: account.id, reason });
  const provider = findProvider(account.provider);
  // A feature deletes the accounts of a provider that it removes or gives another issuer.
  if (!provider && !supplierOf(account.provider)?.isOn) return because("unknown_provider");
  if (provider && !hasIssuer(provider, account)) return because("issuer_changed");
  if (account.deadAt) return because("grant_dead");
  return Date.now() - msOf(readAt) > staleAfterMs() ? because("too_old") : undefined;
}
