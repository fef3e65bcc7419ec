// What your jobs, pages and routes import. None of it asks who is signed in.

import { db } from "@/lib/platform/db/client";
import { isFeatureOn } from "@/lib/platform/features";
import { findProvider } from "@/lib/providers/registry";
import { type AccessTokenResult, type TokenOptions, tokenFailure, workingToken } from "@/lib/tokens/access-token";
import { fetchWith, type ProviderFetchResult } from "@/lib/tokens/provider-fetch";
import { findMembership } from "../find-membership";
import { stopGrantsOf } from "./end";
import { isLocked } from "./list";
import { providerFor } from "./offers";
import { grantStore } from "./store";

type Options = Omit<TokenOptions, "accountId">;

/** `getAccessToken` for the grant that an organization shares. */
export async function getSharedToken(
  organizationId: string,
  providerId: string,
  options: Options & { rejectedToken?: string } = {},
): Promise<AccessTokenResult> {
  const found = await findSharedGrant(organizationId, providerId);
  return found.ok ? workingToken(grantStore, found.provider, found.grant, options) : found;
}

/** `providerFetch` with the grant that an organization shares. */
export async function sharedFetch(
  organizationId: string,
  providerId: string,
  url: string | URL,
  init: RequestInit & Options = {},
): Promise<ProviderFetchResult> {
  const found = await findSharedGrant(organizationId, providerId);
  return found.ok ? fetchWith(grantStore, found.provider, found.grant, url, init) : found;
}

async function findSharedGrant(organizationId: string, providerId: string) {
  if (typeof organizationId !== "string") {
    throw new TypeError(`An organization's id must be a string, not ${typeof organizationId}.`);
  }
  const provider = isFeatureOn("organizations") ? findProvider(providerId) : undefined;
  const where = { organizationId_provider: { organizationId, provider: provider?.id ?? "" } };
  const grant =
    provider && (await db().sharedGrant.findUnique({ where, include: { user: { select: { lockedUntil: true } } } }));
  if (!provider || !grant) return tokenFailure("not_connected");
  const found = { ok: true, grant, provider: providerFor(provider, grant) } as const;
  if (grant.isBot) return found;
  if (grant.userId) {
    const mayAct = !isLocked(grant.user) && (await findMembership(grant.userId, { id: organizationId }));
    return mayAct ? found : tokenFailure("reconnect_required");
  }

  // Tokens are left only if their user was deleted while the feature was off.
  if (grant.access_token) await db().$transaction((tx) => stopGrantsOf(tx, organizationId, null));
  return tokenFailure("reconnect_required");
}
