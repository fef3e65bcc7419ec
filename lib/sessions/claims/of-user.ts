import type { JsonObject } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import { providerClaims, type SignedInWith } from "./accounts";
import { type Claim, freshValues } from "./claims";

type Named = Pick<Claim, "name" | "value">;

/**
 * A user's claims where there is no session to load them from, less the stale ones. The later wins: the accounts',
 * that sign-in's own, and the app's.
 */
export async function claimsOfUser(
  userId: string,
  signIn: SignedInWith & { claims: Named[] },
  tx: Transaction = db(),
): Promise<JsonObject> {
  const [accounts, own] = await Promise.all([
    tx.account.findMany({ where: { userId }, include: { claims: true } }),
    tx.userClaim.findMany({ where: { userId } }),
  ]);
  return freshValues([...providerClaims(accounts, signIn), ...signIn.claims, ...(own as Named[])]);
}
