import { db } from "@/lib/platform/db/client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { detailsOf, type Grant } from "@/lib/tokens/accounts/grant";
import { grantStores } from "./account-store";
import { leaseStart } from "./lease";
import { rowsOf } from "./store";

// Providers word a dead refresh token in more ways than a list can hold. A refusal in unknown words may as well be
// about the client, so it counts only once the client is seen to work for another grant.

/** Names the client and the tenant. A client can be shut out of one tenant and work in the others. */
function refresherOf(provider: Provider, grant: Grant): string {
  const tenant = provider.tenantOf?.({ subject: grant.providerAccountId, details: detailsOf(grant) });
  return JSON.stringify([grant.issuer, provider.clientId, tenant]);
}

/** What a successful refresh writes, as proof against the refusals of other grants. */
export function proofColumns(provider: Provider, leased: Grant) {
  return { refreshedAt: leaseStart(leased), refreshedBy: refresherOf(provider, leased) };
}

/** Whether another grant was refreshed between this one's first refusal and the request that was just refused. */
export async function hasProofOfDeath(provider: Provider, leased: Grant): Promise<boolean> {
  if (!leased.refusedAt || leased.failures === 0) return false;
  const where = {
    id: { not: leased.id },
    refreshedBy: refresherOf(provider, leased),
    refreshedAt: { gt: leased.refusedAt, lte: leaseStart(leased) },
  };
  for (const store of await grantStores()) if (await rowsOf(store, db()).findFirst({ where })) return true;
  return false;
}
