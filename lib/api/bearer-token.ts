/** A kind of bearer token that a feature issues, and that `requireCaller` then takes. */
export type BearerToken = {
  /** Whether the token has this kind's form. It reads nothing. */
  matches(token: string): boolean;
  /**
   * A SELECT of the live tokens for which `hash = ${anyHash}`, with the columns of `FoundToken`. `hashToken` makes a hash.
   * It becomes part of the one statement that also reads the user, their roles and claims, and their lock.
   */
  select(anyHash: string): string;
  /** A table with the columns `id` and `lastUsedAt`. The same statement notes a use there, at most once a minute. */
  usedTable?: string;
};

export type FoundToken = {
  hash: string;
  /** Of its row in `usedTable`. */
  id: string;
  userId: string;
  /** When the user gave this access. It is void if `revokeAccess` has run since. */
  createdAt: Date;
  scopes: string[];
  /** The URL of the one resource that takes it, or null for all of this app's. */
  audience: string | null;
  clientId: string | null;
  organizationId: string | null;
  /** With `organizationId`, what that organization's sign-in rules are held against. */
  holder?: Holder | null;
};

export type Holder = {
  /** Of the account that they had signed in with when they made the token, while it is still linked. */
  provider: string | null;
  broughtSecondFactor?: boolean | null;
  hasSecondFactor: boolean;
};
