import { isJsonObject } from "@/lib/http/json";
import type { Json } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import { countBrowsers } from "@/lib/sessions/browsers";
import { claimsOfAccount, providerClaims } from "@/lib/sessions/claims/accounts";
import { freshValues, rolesOf, staleNames } from "@/lib/sessions/claims/claims";
import { mayBeAdmin } from "@/lib/sessions/impersonated";
import { readSecondFactorRule } from "@/lib/sessions/second-factor-rule";
import { scopesOf, stateOf } from "@/lib/tokens/accounts/grant";
import { findWaysIn } from "@/lib/tokens/accounts/ways-in";

export type Overview = NonNullable<Awaited<ReturnType<typeof findOverview>>>;

export function activeLock({ lockedUntil }: { lockedUntil: Date | null }): Date | null {
  return lockedUntil && lockedUntil > new Date() ? lockedUntil : null;
}

/** What the administrator noted who set the present lock. A lock after wrong codes has no such event. */
export async function findLockReason(user: { id: string; lockedUntil: Date | null }, tx: Transaction = db()) {
  const until = activeLock(user)?.toISOString();
  if (!until) return null;
  const where = { userId: user.id, type: "locked_by_admin" };
  const details = (await tx.auditEvent.findFirst({ where, orderBy: { id: "desc" } }))?.details as Json;
  return isJsonObject(details) && details.until === until && typeof details.reason === "string" ? details.reason : null;
}

/** All that an administrator may see of a user. Each field is named here, so that no token or hash gets out. */
export async function findOverview(id: string) {
  const claims = { orderBy: { name: "asc" } } as const;
  const user = await db().user.findUnique({
    where: { id },
    include: {
      claims,
      accounts: { include: { claims }, orderBy: { createdAt: "asc" } },
      password: { select: { userId: true } },
      authenticatorApp: { select: { passkeyOnly: true } },
      _count: { select: { passkeys: true } },
    },
  });
  if (!user) return null;

  const byName = (list: { name: string; value: unknown }[]) =>
    Object.fromEntries(list.map(({ name, value }) => [name, value as Json]));
  const accounts = user.accounts.map((account) => ({
    id: account.id,
    provider: account.provider,
    subject: account.providerAccountId,
    label: account.label,
    grant: stateOf(account),
    scopes: scopesOf(account),
    claims: byName(account.claims),
    staleClaims: staleNames(claimsOfAccount(account)),
  }));
  // As a session has them that began with none of the accounts.
  const storedClaims = { ...freshValues(providerClaims(user.accounts)), ...byName(user.claims) };

  return {
    id,
    name: user.name,
    email: user.email,
    emailHint: user.emailHint,
    userName: user.userName,
    signUpFields: user.signUpFields,
    image: user.image,
    createdAt: user.createdAt,
    lockedUntil: activeLock(user),
    lockReason: await findLockReason(user),
    roles: user.roles,
    mappedRoles: rolesOf([], storedClaims),
    claims: byName(user.claims),
    accounts,
    hasPassword: user.password !== null,
    hasSecondFactor: user.authenticatorApp !== null,
    hasAuthenticator: user.authenticatorApp?.passkeyOnly === false,
    secondFactor: {
      ...(await readSecondFactorRule(id)),
      isRequiredOfUser: user.secondFactorRequired,
      mailsCodeBeforeSetUp: user.mailsCodeBeforeSetUp,
    },
    passkeys: user._count.passkeys,
    sessions: await countBrowsers(id),
    canSignIn: (await findWaysIn(id)).ways.length > 0,
    mayBeAdmin: mayBeAdmin(user),
  };
}
