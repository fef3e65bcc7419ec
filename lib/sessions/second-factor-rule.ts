// Who must have a second factor, and what counts as one. Sign-ins, sessions, keys and tokens all take it from here.

import { config } from "@/lib/platform/config/config";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { findProvider } from "@/lib/providers/registry";
import { rolesOf } from "@/lib/sessions/claims/claims";
import { claimsOfUser } from "@/lib/sessions/claims/of-user";

/** An account, or a session that began with one. */
export type ThroughProvider = { provider: string; broughtSecondFactor?: boolean | null };

export type FactorHolder = {
  secondFactorRequired: boolean;
  /** An authenticator app, or passkeys that they have made their second factor. */
  hasOwnFactor: boolean;
  accounts: ThroughProvider[] | null;
};

/** For the user `u`. */
export const factorColumns = () => `u."secondFactorRequired",
    EXISTS (SELECT FROM ${table("AuthenticatorApp")} WHERE "userId" = u.id) AS "hasOwnFactor"`;

/**
 * Whether the session `s` has passed its user's own second factor. Every sign-in and confirmation since the set-up has,
 * whichever version of the app served it. After a reset, none has.
 */
export const gaveOwnFactor = () => `EXISTS (
      SELECT FROM ${table("AuthenticatorApp")} f WHERE f."userId" = s."userId"
        AND (f."setUpIn" = s.id OR f."confirmedAt" <= greatest(s."createdAt", s."authenticatedAt"))
    )`;

export function requiredRoles(): string[] {
  const required = config().secondFactor?.required ?? false;
  return typeof required === "boolean" ? [] : [required].flat();
}

/** `roles` are the given and the mapped ones. */
export function isSecondFactorRequired(user: { secondFactorRequired: boolean }, roles: string[]): boolean {
  if (user.secondFactorRequired || config().secondFactor?.required === true) return true;
  return requiredRoles().some((role) => roles.includes(role));
}

/** It ceases to count when the owner takes the provider's setting away. */
export function providerFactorCounts({ provider: id, broughtSecondFactor }: ThroughProvider): boolean {
  const provider = findProvider(id);
  if (!provider) return false;
  const { amr, acr } = provider.secondFactorValues;
  return provider.bringsSecondFactor || (Boolean(broughtSecondFactor) && amr.length + acr.length > 0);
}

/** While this holds, nothing acts in the user's name. */
export function lacksSecondFactor(user: FactorHolder, roles: string[]): boolean {
  return isSecondFactorRequired(user, roles) && !user.hasOwnFactor && !user.accounts?.some(providerFactorCounts);
}

/** The rule for a user of whom there is no session or token at hand. */
export async function readSecondFactorRule(userId: string, tx: Transaction = db()) {
  const user = await tx.user.findUnique({ where: { id: userId }, select: { roles: true, secondFactorRequired: true } });
  const claims = requiredRoles().length > 0 ? await claimsOfUser(userId, { claims: [] }, tx) : {};
  const roles = rolesOf(user?.roles ?? [], claims);
  if (!user || !isSecondFactorRequired(user, roles)) return { isRequired: false, isLacking: false };

  const hasOwnFactor = (await tx.authenticatorApp.count({ where: { userId } })) > 0;
  const accounts = await tx.account.findMany({ where: { userId } });
  return { isRequired: true, isLacking: lacksSecondFactor({ ...user, hasOwnFactor, accounts }, roles) };
}
