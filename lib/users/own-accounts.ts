import type { Account } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { findProvider } from "@/lib/providers/registry";
import { type GrantState, hasIssuer, stateOf } from "@/lib/tokens/accounts/grant";

export type OwnAccount = Awaited<ReturnType<typeof findOwnAccounts>>[number];

/** A user's accounts without their tokens. In development, React sends every component's props to the browser. */
export async function findOwnAccounts(userId: string) {
  const accounts = await db().account.findMany({ where: { userId }, orderBy: { createdAt: "asc" } });
  return accounts.map((account) => ({
    id: account.id,
    provider: account.provider,
    label: account.label ?? account.providerAccountId,
    picture: account.picture,
    state: shownStateOf(account),
  }));
}

/** A provider that is off, or has another issuer, gives no token and cannot be reconnected. */
function shownStateOf(account: Account): GrantState {
  const provider = findProvider(account.provider);
  return provider && hasIssuer(provider, account) ? stateOf(account) : "not_connected";
}
