import { db } from "@/lib/platform/db/client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import { audit } from "@/lib/users/audit/audit";

/** The issuers that a provider's accounts remember but its settings no longer name, each with its number of accounts. */
export async function findOldIssuers(provider: Provider): Promise<{ issuer: string; accounts: number }[]> {
  const where = { provider: provider.id, issuer: { not: plainIssuer(provider.issuer) } };
  const groups = await db().account.groupBy({ by: ["issuer"], where, _count: true });
  return groups.map(({ issuer, _count }) => ({ issuer, accounts: _count }));
}

/** The owner's word that each subject of `oldIssuer` is the same person at the issuer that the settings now name. */
export async function moveIssuer(provider: Provider, oldIssuer: string): Promise<number> {
  const [from, to] = [plainIssuer(oldIssuer), plainIssuer(provider.issuer)];
  if (from === to) return 0;
  // In batches, so that no statement outlasts its deadline. A run that is cut short can be repeated.
  let moved = 0;
  for (let count = 1; count > 0; moved += count) {
    const where = { provider: provider.id, issuer: from };
    ({ count } = await db().account.updateMany({ where, data: { issuer: to }, limit: 5_000 }));
  }
  if (moved > 0) await audit({ type: "issuer_moved", actor: "cli", method: provider.id, details: { from, to, moved } });
  return moved;
}
