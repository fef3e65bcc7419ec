// A connection that speaks OpenID Connect.

import type { OpenIdClient } from "#prisma-client";
import { guardedFetch } from "@/lib/http/guarded-fetch";
import { type Result, refuse } from "@/lib/http/refusal";
import { encryptedColumn } from "@/lib/platform/crypto/encrypted-column";
import { db, type Transaction } from "@/lib/platform/db/client";
import { openId } from "@/lib/providers/generic";
import { describeGoogle, GOOGLE_ISSUER } from "@/lib/providers/google";
import { providerCache } from "@/lib/providers/oauth/cache";
import { claim, claimRules, isTrue } from "@/lib/providers/oauth/claim-rules";
import type { Descriptor, Provider } from "@/lib/providers/oauth/descriptor";
import { splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { looksLikeKey } from "@/lib/providers/pem";
import { providerName } from "@/lib/providers/registry";
import { parameters } from "@/lib/providers/settings";
import { supplyProvider, unsetSetting } from "@/lib/providers/supplied";
import { organizationOptions } from "../options";
import type { Connection } from "./connection";
import { habitsOf } from "./products";

export const clientSecret = encryptedColumn({ table: "OpenIdClient", column: "clientSecret", id: "connectionId" });

/** What an owner enters. Scopes, claims and parameters are written as in the settings of the site's own providers. */
export type OpenIdSettings = Omit<OpenIdClient, "connectionId" | "discoveryUrl" | "product">;

function describe({ id, domains }: Connection, client: OpenIdClient): Descriptor {
  const { issuer, discoveryUrl } = client;
  const name = providerName(id);
  // Google's one issuer serves every company, and everybody's personal account too.
  const usual = issuer === GOOGLE_ISSUER ? describeGoogle(issuer, domains) : openId(name, unsetSetting);
  const { scopes = [], claims = [], authorizationParams, completeIdToken } = habitsOf(client);
  return {
    ...usual,
    name,
    issuer,
    discovery: discoveryUrl ? { url: discoveryUrl, issuer } : undefined,
    clientAuth: client.postsSecret ? "post" : undefined,
    scopes: [...usual.scopes, ...scopes, ...splitScopes(client.scopes)],
    claims: [...(usual.claims ?? []), claim("groups"), ...claims, ...claimRules.parse(client.claims)],
    authorizationParams: {
      ...usual.authorizationParams,
      ...authorizationParams,
      ...(client.parameters && parameters.parse(client.parameters)),
    },
    completeIdToken,
    // The organization owns the domain, so its provider may leave the flag out, as Entra ID does.
    isEmailVerified: ({ email_verified = true, xms_edov = true }) => isTrue(email_verified) && isTrue(xms_edov),
  };
}

function toProvider(connection: Connection, client: OpenIdClient): Provider {
  const { id, isOn, domains } = connection;
  const habits = habitsOf(client);
  return supplyProvider(describe(connection, client), {
    id,
    clientId: client.clientId,
    clientSecret: clientSecret.decrypt(client.clientSecret, id),
    offlineAccess: client.skipsOfflineAccess ? false : habits.offlineAccess,
    callsUserinfo: !client.skipsUserinfo && !habits.skipsUserinfo,
    connectOnly: !isOn,
    joinsWhileClosed: organizationOptions().joinClosedSite,
    allowedDomains: domains,
    guard: guardedFetch,
  });
}

/** While nothing changes it is the same object, under which the keys for its security events are cached. */
export async function openIdProvider(connection: Connection, tx: Transaction = db()): Promise<Provider | undefined> {
  const { id, isOn, domains } = connection;
  const client = await tx.openIdClient.findUnique({ where: { connectionId: id } });
  if (!client) return undefined;
  const cache = providerCache<{ from: string; provider: Provider }>("connections");
  const from = JSON.stringify([client, isOn, domains, organizationOptions().joinClosedSite]);
  const known = cache.get(id);
  if (known?.from === from) return known.provider;
  return cache.set(id, { from, provider: toProvider(connection, client) }).provider;
}

/** All that can be told without a request. */
export function checkSettings(settings: OpenIdSettings): Result {
  if (looksLikeKey(settings.clientSecret)) return refuse("sso_secret_is_key", { field: "clientSecret" });
  if (!claimRules.safeParse(settings.claims).success) return refuse("sso_claims", { field: "claims" });
  const isQuery = !settings.parameters || parameters.safeParse(settings.parameters).success;
  return isQuery ? { ok: true } : refuse("sso_parameters", { field: "parameters" });
}
