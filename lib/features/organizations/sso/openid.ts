// A connection that speaks OpenID Connect.

import { randomUUID } from "node:crypto";
import { guardedFetch } from "@/lib/http/guarded-fetch";
import { checkGuardedUrl } from "@/lib/http/guarded-url";
import { type Result, refuse } from "@/lib/http/refusal";
import { encryptedColumn } from "@/lib/platform/crypto/encrypted-column";
import { db, type Transaction } from "@/lib/platform/db/client";
import { openId } from "@/lib/providers/generic";
import { describeGoogle, GOOGLE_ISSUER } from "@/lib/providers/google";
import { isProviderError } from "@/lib/providers/oauth/ask";
import { providerCache } from "@/lib/providers/oauth/cache";
import { claim, claimRules, isTrue } from "@/lib/providers/oauth/claim-rules";
import type { Descriptor, Provider } from "@/lib/providers/oauth/descriptor";
import { type Metadata, metadataOf } from "@/lib/providers/oauth/metadata";
import { splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { providerName } from "@/lib/providers/registry";
import { supplyProvider, unsetSetting } from "@/lib/providers/supplied";
import { organizationOptions } from "../options";
import type { Connection } from "./connection";

export const clientSecret = encryptedColumn({ table: "OpenIdClient", column: "clientSecret", id: "connectionId" });

/** `scopes` and `claims` are written as in the settings `AUTH_<ID>_SCOPE` and `AUTH_<ID>_CLAIMS`. */
export type OpenIdSettings = { issuer: string; clientId: string; clientSecret: string; scopes: string; claims: string };

function describe(name: string, domains: string[], { issuer, scopes, claims }: OpenIdSettings): Descriptor {
  // Google's one issuer serves every company, and everybody's personal account too.
  const usual = issuer === GOOGLE_ISSUER ? describeGoogle(issuer, domains) : openId(name, unsetSetting);
  return {
    ...usual,
    name,
    issuer,
    scopes: [...usual.scopes, ...splitScopes(scopes)],
    claims: [...(usual.claims ?? []), claim("groups"), ...(claims ? claimRules.parse(claims) : [])],
    // The organization owns the domain, so its provider may leave the flag out, as Entra ID does. It may not deny it.
    isEmailVerified: ({ email_verified = true, xms_edov = true }) => isTrue(email_verified) && isTrue(xms_edov),
  };
}

function toProvider({ id, isOn, domains }: Pick<Connection, "id" | "isOn" | "domains">, settings: OpenIdSettings) {
  return supplyProvider(describe(providerName(id), domains, settings), {
    id,
    clientId: settings.clientId,
    clientSecret: settings.clientSecret,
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
  const provider = toProvider(connection, { ...client, clientSecret: clientSecret.decrypt(client.clientSecret, id) });
  return cache.set(id, { from, provider }).provider;
}

/** Reads the issuer's discovery document now. Every later request passes the guard again, whatever this finds. */
export async function checkOpenId(settings: OpenIdSettings): Promise<Result> {
  if (settings.claims && !claimRules.safeParse(settings.claims).success)
    return refuse("sso_claims", { field: "claims" });
  const at = { field: "issuer" };
  if (/[?#\s]/.test(settings.issuer)) return refuse("sso_url_invalid", at);
  const issuer = await checkGuardedUrl(settings.issuer);
  if (!issuer.ok) return refuse(`sso_${issuer.error}`, at);

  let metadata: Metadata;
  try {
    // No cache knows this id.
    metadata = await metadataOf(toProvider({ id: randomUUID(), isOn: false, domains: [] }, settings));
  } catch (cause) {
    if (!isProviderError(cause)) throw cause;
    return refuse(cause.reason === "provider_unavailable" ? "sso_no_answer" : "sso_no_discovery", { ...at, cause });
  }
  const { authorization_endpoint, token_endpoint, userinfo_endpoint, jwks_uri, revocation_endpoint } = metadata;
  const urls = [authorization_endpoint, token_endpoint, userinfo_endpoint, jwks_uri, revocation_endpoint];
  const checks = await Promise.all(urls.flatMap((url) => (url ? checkGuardedUrl(url) : [])));
  return checks.every(({ ok }) => ok) ? { ok: true } : refuse("sso_endpoint_not_public", at);
}
