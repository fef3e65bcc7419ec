import type { SharedGrant } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { findProvider } from "@/lib/providers/registry";
import { type GrantState, hasIssuer, scopesOf, stateOf } from "@/lib/tokens/accounts/grant";
import { missingScopes } from "@/lib/tokens/accounts/scopes";
import { readHeld, worksUnattended } from "../standing";
import { findOffer } from "./offers";

/** An organization's grants as its administrators see them, with no token. */
export async function listSharedGrants(organizationId: string) {
  const grants = await db().sharedGrant.findMany({
    where: { organizationId },
    include: { user: { select: { name: true, email: true, lockedUntil: true } } },
    orderBy: { provider: "asc" },
  });
  const listed = grants.map(async (grant) => {
    const { id, provider, label, isBot, createdAt, userId, user, access_token } = grant;
    const hasLeft = !isBot && !(user && access_token);
    const held = !isBot && !hasLeft && userId && (await readHeld(userId, { id: organizationId }));
    const isPaused = held ? isLocked(user) || !worksUnattended(held) : false;
    const state = hasLeft || isPaused ? "reconnect_required" : shownState(grant);
    return { id, provider, label, isBot, createdAt, connectedBy: user?.name ?? user?.email, hasLeft, isPaused, state };
  });
  return Promise.all(listed);
}

export const isLocked = (user: { lockedUntil: Date | null } | null) => Number(user?.lockedUntil) > Date.now();

export type ListedGrant = Awaited<ReturnType<typeof listSharedGrants>>[number];

/** A grant that lacks a scope which the configuration asks for today still works, but a reconnect would widen it. */
function shownState(grant: SharedGrant): GrantState {
  const provider = findProvider(grant.provider);
  if (!provider) return "not_connected";
  const lacking = missingScopes(provider, scopesOf(grant), findOffer(provider.id)?.scopes ?? []);
  return hasIssuer(provider, grant) && lacking.length === 0 ? stateOf(grant) : "reconnect_required";
}
