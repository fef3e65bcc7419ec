import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import type { JsonObject } from "@/lib/platform/config/types";
import { flag, origin } from "@/lib/platform/config/values";
import { claim, isOmitted, textOf } from "@/lib/providers/oauth/claim-rules";
import type { Describe, ReadSetting } from "@/lib/providers/oauth/descriptor";
import { errorOf, splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { microsoftLogo } from "./logos";
import { certificateAuth } from "./microsoft-certificate";
import { fetchGraphId, fetchGroups } from "./microsoft-graph";
import { OPENID_SCOPES, otherResource } from "./microsoft-resource";
import { listOf } from "./settings";

const PERSONAL_TENANT = "9188040d-6c67-4c5b-b112-36a304b66dad";
const THROTTLED = 50196;

const GUID = "[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}";
const TENANT = `${GUID}|common|organizations|consumers`;
const isGuid = (value: unknown): value is string => typeof value === "string" && new RegExp(`^${GUID}$`).test(value);

const tenantSetting = z
  .string()
  .toLowerCase()
  .regex(
    new RegExp(`^(${TENANT})$`),
    "must be a tenant's id (a GUID, not a domain), common, organizations or consumers.",
  );
const issuerSetting = z
  .string()
  .toLowerCase()
  .transform((url) => new RegExp(`^(.+)/(${TENANT})/v2\\.0/?$`).exec(url)?.slice(1))
  .pipe(z.tuple([origin, z.string()], "must look like https://login.microsoftonline.com/<tenant>/v2.0"));
const tenantIds = listOf(new RegExp(`^${GUID}$`), "must list tenants by their ids, which are GUIDs.");
const tenantIdsOrAny = listOf(new RegExp(`^(${GUID}|any)$`), "must list tenants by their ids, or be any.");

/** ISSUER names the tenant as well as the cloud. Left unread, it would open a company's app to every tenant. */
function readAuthority(read: ReadSetting) {
  const [cloud = "https://login.microsoftonline.com", inIssuer] = read("ISSUER", issuerSetting) ?? [];
  const agreeing = tenantSetting.refine((each) => each === (inIssuer ?? each), "differs from the tenant in _ISSUER.");
  return { cloud, tenant: read("TENANT", agreeing) ?? inIssuer ?? "common" };
}

export const microsoft: Describe = (read) => {
  const { cloud, tenant } = readAuthority(read);
  const graph = read("GRAPH_URL", origin) ?? "https://graph.microsoft.com";
  const issuerOf = (tid: string) => `${cloud}/${tid}/v2.0`;
  const onlyTenant = tenant === "consumers" ? PERSONAL_TENANT : isGuid(tenant) ? tenant : undefined;
  const company = onlyTenant === PERSONAL_TENANT ? undefined : onlyTenant;
  const allowed = read("ALLOWED_TENANTS", tenantIds) ?? (company ? [company] : undefined);
  const imported = read("IMPORTED_TENANTS", tenantIdsOrAny) ?? allowed ?? [];
  const trustsCompany = Boolean(company && read("TRUST_EMAIL", flag));
  const serves = (tid: string) => (onlyTenant ? tid === onlyTenant : tenant === "common" || tid !== PERSONAL_TENANT);

  return {
    name: "Microsoft",
    logo: { icon: microsoftLogo, color: "#0078d4" },
    // A subject names its tenant, so accounts outlive a change of TENANT.
    issuer: cloud,
    discovery: {
      url: `${issuerOf(tenant)}/.well-known/openid-configuration`,
      issuer: issuerOf(onlyTenant ?? "{tenantid}"),
    },
    scopes: [...OPENID_SCOPES, "User.Read"],
    chooserParams: { prompt: "select_account" },
    clientAuth: "post",
    ...certificateAuth(read),
    idTokenIssuers: ({ tid }) => (isGuid(tid) && serves(tid) ? [issuerOf(tid)] : []),
    // `sub` changes when the app is registered anew.
    subject: ({ tid, oid }) => (isGuid(tid) && isGuid(oid) ? `${tid}:${oid}` : undefined),
    tenantOf: ({ subject }) => subject.split(":").find(isGuid) ?? subject,
    importedSubjects: (profile) => [
      `sub:${textOf(profile.sub)}`,
      ...graphIds(profile, imported).map((id) => `graph:${id}`),
    ],
    undecidedSubject: ({ tid, oid }) =>
      imported.length === 0 && tid !== PERSONAL_TENANT ? `graph:${textOf(oid)}` : undefined,
    admits: allowed && (({ tid }) => allowed.some((each) => each === tid)),
    // Any tenant can put any address in `email`. `xms_edov` says that it owns the domain.
    trustsEmail: () => true,
    isEmailVerified: ({ xms_edov }) => trustsCompany || ["true", "1"].includes(textOf(xms_edov)),
    claims: [claim("tid"), claim("oid"), claim("roles"), claim("groups")],
    withoutClaims: ["picture"], // It is an address in Graph, which no browser can load.
    plainScope: (scope) => scope.toLowerCase().replace(`${graph}/`, ""),

    async completeIdToken(claims, accessToken) {
      if (!accessToken) return claims;
      if (claims.tid === PERSONAL_TENANT) return { ...claims, graph_id: await fetchGraphId(graph, accessToken) };
      return isOmitted(claims, "groups") ? { ...claims, groups: await fetchGroups(graph, accessToken) } : claims;
    },

    isDead(answer) {
      if (isJsonObject(answer.body) && [answer.body.error_codes].flat().includes(THROTTLED)) return false;
      return ["interaction_required", "consent_required"].includes(errorOf(answer)) || undefined;
    },

    ...otherResource(splitScopes(read("SCOPE", z.string()) ?? ""), graph),
  };
};

/**
 * ASP.NET stored Graph's id and no tenant. A work account's is its `oid`, which is unique only within a tenant, so it
 * counts only from tenants that the owner names. A personal account's has another shape, the end of its `oid`.
 */
function graphIds({ tid, oid, graph_id }: JsonObject, tenants: string[]): string[] {
  if (tid !== PERSONAL_TENANT) return tenants.some((each) => each === tid || each === "any") ? [textOf(oid)] : [];
  const tail = /^0{16}(\w{16})$/.exec(textOf(oid).replaceAll("-", ""))?.[1];
  return [...new Set([graph_id, tail])].filter((id) => typeof id === "string");
}
