// What a request is taken to ask for, once oidc-provider has checked it.

import { errors, type KoaContextWithOIDC } from "oidc-provider";
import { DEFAULT_SCOPES } from "@/lib/api/scopes";
import { mcpResource } from "./mcp/resource";
import { toolScopes } from "./mcp/tools";
import { audienceOf, audiencesFor } from "./resources";
import { serverScopes } from "./scopes";

export function getResourceServerInfo(_context: unknown, resource: string) {
  if (!audienceOf(resource)) throw new errors.InvalidTarget();
  // A back end that has our keys would take a JWT of ours for the whole user.
  return { scope: serverScopes().join(" "), accessTokenFormat: "opaque" } as const;
}

export async function settleRequest(context: KoaContextWithOIDC): Promise<void> {
  const { params = {}, client, provider, resourceServers = {} } = context.oidc;
  const audiences = audiencesFor(Object.keys(resourceServers), client?.kind === "owner");
  const servers = audiences.map((url) => [url, new provider.ResourceServer(url, getResourceServerInfo(context, url))]);
  Object.assign(context.oidc, { resourceServers: Object.fromEntries(servers) });
  params.resource = audiences.length > 1 ? audiences : audiences[0];
  params.scope = (await scopesFor(context, audiences.includes(mcpResource()))).join(" ");
}

/** RFC 6749 §3.3: scopes that the server does not know are left out, and a request without any gets the default. */
async function scopesFor({ oidc: { params, client, body }, request }: KoaContextWithOIDC, isForMcp: boolean) {
  const known = (scopes: string[]) => serverScopes().filter((scope) => scopes.includes(scope));
  const named = known(String(params?.scope ?? "").split(" "));
  if (named.some((scope) => scope !== "offline_access")) return named;
  // Agents send scopes of their own making, such as `mcp`.
  if (!isForMcp && (request.query.scope || body?.scope)) {
    if (named.length > 0) return named;
    throw new errors.InvalidScope("none of the requested scopes is known", "");
  }
  return known(client?.scope?.split(" ") ?? (isForMcp ? await toolScopes() : DEFAULT_SCOPES));
}
