// What the server says of itself (RFC 7644 §4).

import { absoluteUrl } from "@/lib/http/urls";
import { type Attribute, coreAttributes, enterpriseAttributes, isFlag } from "./attributes";
import { CORE, ENTERPRISE, listOf, MAX_RESULTS, SCIM_PATH } from "./protocol";

const serviceProviderConfig = {
  patch: { supported: true },
  filter: { supported: true, maxResults: MAX_RESULTS },
  bulk: { supported: false, maxOperations: 0, maxPayloadSize: 0 },
  changePassword: { supported: false },
  sort: { supported: false },
  etag: { supported: false },
  authenticationSchemes: [
    { type: "oauthbearertoken", name: "Bearer token", description: "A token from the organization's directory page." },
  ],
};

const resourceTypes = [
  {
    id: "User",
    name: "User",
    endpoint: "/Users",
    schema: `${CORE}:User`,
    schemaExtensions: [{ schema: ENTERPRISE, required: false }],
  },
  { id: "Group", name: "Group", endpoint: "/Groups", schema: `${CORE}:Group` },
];

function describe({ name, subs, multiValued = false }: Attribute, key?: string): object {
  return {
    name,
    type: subs ? "complex" : isFlag(name) ? "boolean" : "string",
    multiValued,
    required: name === key,
    caseExact: false,
    mutability: "readWrite",
    returned: "default",
    uniqueness: name === key ? "server" : "none",
    subAttributes: subs?.map((sub) => describe({ name: sub })),
  };
}

/** RFC 7643 §3.1: `externalId` belongs to every resource, and is in no schema. */
const schemaOf = (id: string, name: string, attributes: Attribute[], key?: string) => ({
  id,
  name,
  attributes: attributes.filter((each) => each.name !== "externalId").map((each) => describe(each, key)),
});

const groupAttributes = [{ name: "displayName" }, { name: "members", subs: ["value"], multiValued: true }];
const schemas = [
  schemaOf(`${CORE}:User`, "User", coreAttributes, "userName"),
  schemaOf(`${CORE}:Group`, "Group", groupAttributes, "displayName"),
  schemaOf(ENTERPRISE, "EnterpriseUser", enterpriseAttributes),
];

const published = (resourceType: string, path: string, resource: object) => ({
  schemas: [`${CORE}:${resourceType}`],
  ...resource,
  meta: { resourceType, location: absoluteUrl(`${SCIM_PATH}/${path}`) },
});

export function discover(collection: string, id: string): object | undefined {
  if (collection === "ServiceProviderConfig" && !id) return published(collection, collection, serviceProviderConfig);
  if (collection !== "Schemas" && collection !== "ResourceTypes") return undefined;
  const all: { id: string }[] = collection === "Schemas" ? schemas : resourceTypes;
  const publish = (each: { id: string }) => published(collection.slice(0, -1), `${collection}/${each.id}`, each);
  return id ? all.filter((each) => each.id === id).map(publish)[0] : listOf(all.map(publish));
}
