// A client may repeat at the token endpoint what it first asked for. oidc-provider wants it spelled as it was granted.

import { appUrl } from "@/lib/http/urls";
import { DEVICE_GRANT } from "./client-metadata";
import { mcpResource } from "./mcp/resource";
import { findRecord } from "./records";
import { isSameResource } from "./resources";

const sources = new Map([
  ["authorization_code", { model: "AuthorizationCode", param: "code" }],
  ["refresh_token", { model: "RefreshToken", param: "refresh_token" }],
  [DEVICE_GRANT, { model: "DeviceCode", param: "device_code" }],
]);

/** It only ever puts in what was granted. Anything else is left for oidc-provider to refuse. */
export async function inGrantedTerms(body: string): Promise<string> {
  const form = new URLSearchParams(body);
  const source = sources.get(form.get("grant_type") ?? "");
  const [resource, scope] = [form.get("resource"), form.get("scope")];
  const record = source && (resource || scope) && (await findRecord(source.model, form.get(source.param) ?? ""));
  if (!record) return body;
  const granted: { resource?: string | string[]; scope?: string } = JSON.parse(record.payload);

  const meant = resource && resourceMeant(resource, [granted.resource ?? []].flat());
  if (meant) form.set("resource", meant);

  // The user may have unticked a scope, and `offline_access` is granted only in effect.
  const asked = scope?.split(" ").filter((name) => name !== "offline_access") ?? [];
  const held = asked.filter((name) => granted.scope?.split(" ").includes(name));
  if (held.length > 0 || asked.length === 0) form.set("scope", held.join(" "));
  return form.toString();
}

function resourceMeant(named: string, granted: string[]): string | undefined {
  const find = (resource: string) => granted.find((each) => isSameResource(each, resource));
  return find(named) ?? (isSameResource(named, appUrl()) ? find(mcpResource()) : undefined);
}
