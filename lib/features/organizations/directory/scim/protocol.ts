// The messages of RFC 7644.

import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import { absoluteUrl } from "@/lib/http/urls";
import type { Json, JsonObject } from "@/lib/platform/config/types";

export const SCIM_PATH = "/api/scim/v2";
export const CORE = "urn:ietf:params:scim:schemas:core:2.0";
export const ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";
export const MESSAGES = "urn:ietf:params:scim:api:messages:2.0";
export const MAX_RESULTS = 200;
const MAX_OPERATIONS = 1_000;

type ScimType = "invalidFilter" | "invalidPath" | "invalidSyntax" | "invalidValue" | "noTarget" | "uniqueness";

/** §3.12. It is thrown, so that the request's transaction rolls back. The customer reads its message. */
export class ScimError extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly scimType?: ScimType,
  ) {
    super(detail);
  }
}

export const invalid = (scimType: ScimType, detail: string) => new ScimError(400, detail, scimType);

/** A part of a request, for a message. */
export const quoted = (text: string) => JSON.stringify(text.slice(0, 120));

export function parse<Value>(schema: z.ZodType<Value>, value: unknown, name: string, type: ScimType = "invalidValue") {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw invalid(type, `${[name, ...(issue?.path ?? [])].join(".")}: ${issue?.message}`);
}

export const text = z.string().trim().max(256);

/** Entra ID sends "False". */
export const flag = z.union([z.boolean(), z.stringbool({ truthy: ["true"], falsy: ["false"] })], "Give true or false.");

/** RFC 7643 §2.1: the case of an attribute's name does not matter. */
export function withLowerCaseKeys(value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key.toLowerCase(), each]));
}

export type Operation = { op: "add" | "replace" | "remove"; path: string; value?: Json };

const operation = z.object({
  op: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["add", "replace", "remove"])),
  path: z.string().nullish(),
  value: z.custom<Json>().optional(),
});
const patch = z.preprocess(
  withLowerCaseKeys,
  z.object({ operations: z.array(z.preprocess(withLowerCaseKeys, operation)).min(1).max(MAX_OPERATIONS) }),
);

/** §3.5.2. An operation with no path becomes one for each key of its value. */
export function operationsOf(body: JsonObject): Operation[] {
  const operations = parse(patch, body, "body", "invalidSyntax").operations.flatMap(({ op, path, value }) => {
    if (op !== "remove" && value === undefined) throw invalid("invalidValue", `The operation ${op} needs a value.`);
    if (path) return [{ op, path, value }];
    if (op === "remove") throw invalid("noTarget", "The operation remove needs a path.");
    if (!isJsonObject(value)) throw invalid("invalidValue", "An operation with no path needs an object as its value.");
    return Object.entries(value).map(([key, each]): Operation => ({ op, path: key, value: each }));
  });
  if (operations.length > MAX_OPERATIONS) throw new ScimError(413, `Send at most ${MAX_OPERATIONS} operations.`);
  return operations;
}

export function metaOf(resourceType: "User" | "Group", row: { id: string; createdAt: Date; updatedAt: Date }) {
  const location = absoluteUrl(`${SCIM_PATH}/${resourceType}s/${row.id}`);
  return { resourceType, created: row.createdAt.toISOString(), lastModified: row.updatedAt.toISOString(), location };
}

export function listOf(Resources: object[], totalResults = Resources.length, startIndex = 1) {
  return { schemas: [`${MESSAGES}:ListResponse`], totalResults, startIndex, itemsPerPage: Resources.length, Resources };
}

/** §3.4.2.4: paging starts at 1, and a number out of range counts as the nearest in range. */
export function pageOf(query: URLSearchParams) {
  const number = (name: string, usual: number) => parse(z.coerce.number().int(), query.get(name) || usual, name);
  return {
    skip: Math.min(Math.max(number("startIndex", 1) - 1, 0), 1e9),
    take: Math.min(Math.max(number("count", 100), 0), MAX_RESULTS),
    orderBy: [{ createdAt: "asc" as const }, { id: "asc" as const }],
  };
}

/** §3.9, for whole attributes: to ask for a part of one is to ask for it all. */
export function isWanted(query: URLSearchParams, attribute: string): boolean {
  const name = attribute.toLowerCase();
  const listed = (parameter: string) => (query.get(parameter) ?? "").split(",").map((each) => plainPath(each.trim()));
  if (name === "id" || name === "schemas") return true;
  if (!query.get("attributes")) return !listed("excludedAttributes").includes(name);
  return listed("attributes").some((path) => path.startsWith(name) && /^($|[.[:])/.test(path.slice(name.length)));
}

/** In lower case, and without the URN of a core schema. */
export const plainPath = (path: string) =>
  path.toLowerCase().replace(/^urn:ietf:params:scim:schemas:core:2\.0:(user|group):/, "");
