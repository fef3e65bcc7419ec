import type { Descriptor } from "@/lib/providers/oauth/descriptor";

export const OPENID_SCOPES = ["openid", "profile", "email", "offline_access"];

/** What stands before a scope's last slash, such as `api://orders`. A scope with none is Graph's. */
const resourceOf = (scope: string, graph: string) => (/^(.+?)\/+[^/]+$/.exec(scope)?.[1] ?? graph).toLowerCase();

/**
 * An access token serves one resource. If the owner's scopes all name one other than Graph, the grant is for that
 * resource, and the ID token is the whole profile: Graph and its userinfo endpoint would refuse the token.
 */
export function otherResource(scopes: string[], graph: string): Partial<Descriptor> | undefined {
  const ofResources = scopes.filter((scope) => !OPENID_SCOPES.includes(scope));
  const [resource, second] = new Set(ofResources.map((scope) => resourceOf(scope, graph)));
  if (!resource || second || resource === graph) return undefined;
  return {
    scopes: OPENID_SCOPES,
    keepsScope: (scope) => OPENID_SCOPES.includes(scope) || resourceOf(scope, graph) === resource,
    endpoints: { userinfo_endpoint: null },
    completeIdToken: undefined,
  };
}
