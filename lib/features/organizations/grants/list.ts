import type { SharedGrant } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { findProvider } from "@/lib/providers/registry";
import { type GrantState, hasIssuer, scopesOf, stateOf } from "@/lib/tokens/accounts/grant";
import { missingScopes } from "@/lib/tokens/accounts/scopes";
import { findOffer } from "./offers";

/** An organization's grants as its administrators see them, with no token. */
export async function listSharedGrants(organizationId: string) {
  const grants = await db().sharedGrant.findMany({
    where: { organizationId },
    include: { user: { select: { name: true, email: true } } },
    orderBy: { provider: "asc" },
  });
  return grants.map((grant) => {
    const { id, provider, label, isBot, createdAt, user, access_token } = grant;
    const hasLeft = !isBot && !(user && access_token);
    const state = hasLeft ? "reconnect_required" : shownState(grant);
    return { id, provider, label, isBot, createdAt, connectedBy: user?.name ?? user?.email, hasLeft, state };
  });
}

export type ListedGrant = Awaited<ReturnType<typeof listSharedGrants>>[number];

/** A grant that lacks a scope which the configuration asks for today still works, but a reconnect would widen it. */
function shownState(grant: SharedGrant): GrantState {
  const provider = findProvider(grant.provider);
  if (!provider) return "not_connected";
  const lacking = missingScopes(provider, scopesOf(grant), findOffer(provider.id)?.scopes ?? []);
  return hasIssuer(provider, grant) && lacking.length === 0 ? stateOf(grant) : "reconnect_required";
}
