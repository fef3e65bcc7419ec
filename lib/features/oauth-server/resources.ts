// RFC 8707: what a token is for.

import { appUrl } from "@/lib/http/urls";
import { mcpResource } from "./mcp/resource";
import { serverOptions } from "./options";

/** Neither a query, a final slash nor the host's case makes another resource. */
function plainUrl(resource: string): string | undefined {
  const url = /^https?:\/\/[!-~]{1,500}$/i.test(resource) ? URL.parse(resource) : null;
  return url ? url.origin + url.pathname.replace(/\/+$/, "") : undefined;
}

export const isSameResource = (one: string, other: string) => plainUrl(one) === plainUrl(other);

/** The audience of a token for this resource. Undefined unless it is a URL of this app or in the options. */
export function audienceOf(resource: string): string | undefined {
  const url = plainUrl(resource);
  if (!url) return undefined;
  if (`${url}/`.startsWith(`${appUrl()}/`)) return url;
  return serverOptions().resources.find((listed) => isSameResource(listed, url));
}

/** Many agents name no resource, or only the site. They want its MCP server, and not all of its API. */
export function audiencesFor(named: string[], isOwners: boolean): string[] {
  const audiences = named.flatMap((resource) => audienceOf(resource) ?? []);
  if (isOwners) return [...new Set(audiences)];
  if (audiences.length === 0) return [mcpResource()];
  return [...new Set(audiences.map((audience) => (audience === appUrl() ? mcpResource() : audience)))];
}
