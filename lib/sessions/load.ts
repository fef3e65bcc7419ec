import type { Account } from "#prisma-client";
import { currentRequest, noteSender } from "@/lib/http/current-request";
import { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import { hashToken } from "@/lib/platform/crypto/random";
import { supplierOf } from "@/lib/platform/features";
import { providerClaims } from "@/lib/sessions/claims/accounts";
import { type Claim, freshValues, rolesOf } from "@/lib/sessions/claims/claims";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { haveLapsed } from "@/lib/tokens/accounts/ways-in";
import { whileImpersonating } from "./impersonated";
import { isSecondFactorRequired, providerFactorCounts } from "./second-factor-rule";
import { openSessionClaims } from "./session-claims";
import { findSessionRow, type SessionRow } from "./session-row";
import { openStored, type Stored } from "./stored-keys";

/** All that the server knows of a session. Give a client component `getSession()`'s result, never this. */
export type SignedIn = {
  id: string;
  user: {
    id: string;
    name: string | null;
    email: string | null;
    image: string | null;
    roles: string[];
    emailHint: string | null;
  };
  /** A provider's id, `password`, `passkey` or a feature's name. */
  provider: string;
  accountId: string | null;
  authenticatedAt: Date;
  /** A feature's provider is all that vouches for a user who has another way in. Confirming by that way lifts this. */
  limited?: true;
  /** `unused` is a session from before its user had a second factor. */
  secondFactor: "given" | "unused" | "none";
  persistent: boolean;
  expires: Date;
  claims: Claim[];
  /** What the features' `sessionKey`s have read, by name. */
  ofFeatures?: Record<string, unknown>;
  /** The administrator who is acting as this user, if one is. `id` above then names no row of Session. */
  impersonator?: { id: string; until: Date };
  /** The language that the user chose. */
  locale?: string | null;
  /** From the owner's `jwt` callback. A visitor may have sent it, so it decides no access. */
  stored?: Stored;
  /** Of the account that it signed in with. The token is still sealed. */
  grant: Pick<Account, "id" | "issuer" | "access_token" | "expires_at" | "tokenIssuedAt" | "deadAt"> | null;
};

/** What is stored. A guard calls `loadSession` instead, which also asks the owner's `jwt` callback. */
export async function loadSessionByToken(token: string): Promise<SignedIn | null> {
  const row = await findSessionRow(hashToken(token));
  if (!row || haveLapsed(row.ways)) return null;
  const own = ownSession(row, token);
  if (isOutOfBounds(own)) return null;
  // The visitor is sent to sign in, where they give their second factor or set one up.
  if (own.secondFactor !== "given" && isSecondFactorRequired(row, own.user.roles)) return null;

  const signedIn = row.impersonatedUntil ? await whileImpersonating(own, row) : own;
  noteSender(signedIn);
  return signedIn;
}

/** Whether the running code is part of an impersonated request. After that request's guard, this reads nothing. */
export async function isImpersonating(): Promise<boolean> {
  const request = currentRequest();
  const token = request?.headers && !request.sender && new Visit(request.headers).cookie("session");
  if (token) await loadSessionByToken(token);
  return Boolean(request?.sender?.impersonator);
}

/** A session from a feature's provider ends when that feature is turned off, or its user becomes an administrator. */
export function isOutOfBounds({ provider, user }: { provider: string; user: { roles: string[] } }): boolean {
  const supplier = supplierOf(provider);
  return supplier !== undefined && (!supplier.isOn || user.roles.includes(ADMIN));
}

function ownSession(row: SessionRow, token: string): SignedIn {
  const { idleMinutes } = config().session;
  // The later wins: the accounts' claims, then the session's own, then the app's.
  const stored = providerClaims(row.accounts ?? [], { accountId: row.accountId });
  const all = [...stored, ...openSessionClaims(token, row.sealed), ...(row.own ?? [])];
  const claims = [...new Map(all.map((claim) => [claim.name, claim])).values()];

  const { id, provider, accountId, authenticatedAt, persistent, issuer, access_token, tokenIssuedAt, deadAt } = row;
  const expires_at = row.expires_at === null ? null : BigInt(row.expires_at);
  return {
    id,
    user: { ...row.user, roles: rolesOf(row.user.roles ?? [], freshValues(claims)) },
    provider,
    accountId,
    authenticatedAt,
    ...(authenticatedAt.getTime() <= 0 && { limited: true }),
    secondFactor: row.gaveOwnFactor || providerFactorCounts(row) ? "given" : row.hasOwnFactor ? "unused" : "none",
    persistent,
    expires: new Date(Math.min(row.expiresAt.getTime(), Date.now() + idleMinutes * 60_000)),
    claims,
    ofFeatures: row.ofFeatures,
    locale: row.locale,
    stored: row.stored ? openStored(token, row.stored) : undefined,
    grant: accountId ? { id: accountId, issuer, access_token, expires_at, tokenIssuedAt, deadAt } : null,
  };
}
