import { Prisma, type SharedGrant } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";
import type { EventSubject, SecurityEvent } from "@/lib/providers/oauth/security-event";
import { SKEW_SECONDS } from "@/lib/tokens/accounts/consent";
import { hasGrant } from "@/lib/tokens/accounts/grant";
import { markDeadIn } from "@/lib/tokens/dead";
import { holdsToken } from "@/lib/tokens/signals/find-accounts";
import { isRevoked } from "@/lib/tokens/signals/is-revoked";
import { grantStore } from "./store";

const erased = { access_token: null, refresh_token: null, label: "", providerAccountId: "", details: Prisma.DbNull };

/** Ends the shared grants that a provider's event revokes. A replay spares a reconnected one, which is a newer row. */
export async function endRevokedGrants(provider: Provider, { type, effects, subject, at }: SecurityEvent) {
  const erases = effects.includes("erase");
  if (!erases && !effects.includes("endGrant")) return;
  for (const grant of await findGrants(provider, subject)) {
    const isMeant =
      at === undefined
        ? await isRevoked(provider, grant, grantStore)
        : at >= Math.floor(grant.createdAt.getTime() / 1000) - SKEW_SECONDS;
    if (!isMeant) continue;
    await db().$transaction(async (tx) => {
      // The new generation and `revokedAt` keep a refresh that is under way from bringing the grant back.
      const data = { generation: { increment: 1 }, revokedAt: new Date(), ...(erases && erased) };
      const [revoked] = await tx.sharedGrant.updateManyAndReturn({ where: { id: grant.id }, data });
      const cause = `The provider sent ${type.replace(/.*\//, "")}.`;
      if (revoked) await markDeadIn(grantStore, tx, provider, revoked, "refused", cause);
    });
  }
}

/** A bot's token belongs to a workspace, and not to the person whom an event names. */
async function findGrants(provider: Provider, { sub, tokenName }: EventSubject): Promise<SharedGrant[]> {
  if (!sub && !tokenName) return [];
  const where = { provider: provider.id, issuer: plainIssuer(provider.issuer), providerAccountId: sub || undefined };
  const grants = await db().sharedGrant.findMany({ where: { ...where, isBot: false, ...hasGrant } });
  return grants.filter((grant) => !tokenName || holdsToken(provider, grant, tokenName, grantStore.table));
}
