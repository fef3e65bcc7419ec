import { randomUUID } from "node:crypto";
import { PrismaAdapter } from "@auth/prisma-adapter";
import type { Account, User } from "#prisma-client";
import { config } from "@/lib/platform/config/config";
import type { SignUpValues } from "@/lib/platform/config/sign-up-field";
import type { Transaction } from "@/lib/platform/db/client";
import type { Identity } from "@/lib/providers/oauth/identity";

/** `email` is proven, or missing. */
export type Profile = {
  name?: string;
  givenName?: string;
  familyName?: string;
  email?: string;
  signUpFields?: SignUpValues;
};

// Auth.js's adapter passes our own columns through, and returns the rows. Its types know of neither.
const adapter = (tx: Transaction) =>
  PrismaAdapter(tx as never) as unknown as {
    createUser(data: Partial<User>): Promise<User>;
    linkAccount(data: Partial<Account>): Promise<Account>;
  };

export function createUser(tx: Transaction, profile: Profile): Promise<User> {
  return adapter(tx).createUser({
    ...profile,
    emailVerified: profile.email ? new Date() : null,
    roles: [config().defaultRole],
  });
}

export function createAccount(tx: Transaction, userId: string, identity: Identity): Promise<Account> {
  const { provider, subject: providerAccountId, idTokenSubject, issuer, label } = identity;
  return adapter(tx).linkAccount({
    id: randomUUID(),
    userId,
    type: "oauth",
    provider,
    providerAccountId,
    idTokenSubject,
    issuer,
    label,
    broughtSecondFactor: identity.broughtSecondFactor ?? false,
  });
}
