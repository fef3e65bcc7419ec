// A user's attributes (RFC 7643 §4.1 and §4.3), and how a request changes them. Every key that is written comes from
// the list below, and none from the request.

import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { parsePath, unknownPath } from "./filter";
import { CORE, ENTERPRISE, flag, invalid, type Operation, parse, plainPath, text } from "./protocol";

export type Attribute = { name: string; subs?: string[]; multiValued?: boolean };

const MAX_VALUES = 20;

const plain = (...names: string[]): Attribute[] => names.map((name) => ({ name }));
const list = (name: string, subs = ["value", "display"]): Attribute => ({
  name,
  subs: [...subs, "type", "primary"],
  multiValued: true,
});

export const coreAttributes: Attribute[] = [
  ...plain("userName", "externalId", "active", "displayName", "nickName", "profileUrl", "title", "userType"),
  ...plain("preferredLanguage", "locale", "timezone"),
  { name: "name", subs: ["formatted", "familyName", "givenName", "middleName", "honorificPrefix", "honorificSuffix"] },
  list("emails"),
  list("phoneNumbers"),
  list("roles"),
  list("addresses", ["formatted", "streetAddress", "locality", "region", "postalCode", "country"]),
];

export const enterpriseAttributes: Attribute[] = [
  ...plain("employeeNumber", "costCenter", "organization", "division", "department"),
  { name: "manager", subs: ["value", "displayName"] },
];

const attributes = new Map([...coreAttributes, ...enterpriseAttributes].map((each) => [each.name.toLowerCase(), each]));
const schemas = [`${CORE}:User`.toLowerCase(), ENTERPRISE.toLowerCase()];

/** These are ours to set, or are not kept. Okta sends a password whether or not it is wanted. */
const ignored = ["id", "meta", "schemas", "groups", "password", "photos", "ims", "entitlements", "x509certificates"];

export const isFlag = (name: string) => name === "active" || name === "primary";
const findSub = ({ subs }: Attribute, name: string) => subs?.find((each) => each.toLowerCase() === name.toLowerCase());
const textOrNumber = z.preprocess((value) => (typeof value === "number" ? String(value) : value), text);

/** Null and an empty text remove the attribute. */
function set(target: JsonObject, name: string, value: Json): void {
  const parsed = value === null ? "" : parse<Json>(isFlag(name) ? flag : textOrNumber, value, name);
  if (parsed === "") delete target[name];
  else target[name] = parsed;
}

/** Entra ID sends a manager as a bare id, or as a list of one. */
function merge(target: JsonObject, attribute: Attribute, given: Json): JsonObject {
  const value = Array.isArray(given) && given.length === 1 ? given[0] : given;
  const parts = typeof value === "string" && findSub(attribute, "value") ? { value } : value;
  if (!isJsonObject(parts)) throw invalid("invalidValue", `${attribute.name}: Give an object.`);
  for (const [key, each] of Object.entries(parts)) {
    const sub = findSub(attribute, key);
    if (sub) set(target, sub, each);
  }
  return target;
}

const isSame = (a: Json | undefined, b: Json | undefined) => String(a).toLowerCase() === String(b).toLowerCase();

type Change = { op: Operation["op"]; value: Json; sub?: string; filter?: JsonObject };

function changeList(items: JsonObject[], attribute: Attribute, { op, value, sub, filter }: Change): JsonObject[] {
  const fits = (item: JsonObject, wanted: JsonObject) =>
    Object.entries(wanted).every(([key, each]) => isSame(item[key], each));
  if (!filter && !sub) {
    if (value === null) return op === "add" ? items : [];
    const given = [value].flat().map((each) => merge({}, attribute, each));
    if (given.length > MAX_VALUES || op === "replace") return given;
    const others = items.filter((item) => !given.some((each) => fits(item, each)));
    return op === "add" ? [...others, ...given] : others;
  }
  const chosen = items.filter((item) => fits(item, filter ?? {}));
  if (op === "remove" || value === null) {
    if (!sub || sub === "value") return items.filter((item) => !chosen.includes(item));
    for (const item of chosen) delete item[sub];
    return items;
  }
  // The RFC says noTarget, but Entra ID sets a first work address by replacing it.
  const added = chosen.length === 0 ? [{ ...filter }] : [];
  for (const item of [...chosen, ...added]) merge(item, attribute, sub ? { [sub]: value } : value);
  return [...items, ...added];
}

function apply(user: JsonObject, { op, path, value = null }: Operation): void {
  if (schemas.includes(path.toLowerCase())) {
    const all = op === "remove" ? Object.fromEntries(enterpriseAttributes.map(({ name }) => [name, null])) : value;
    applyKnown(user, parse(z.record(z.string(), z.custom<Json>()), all ?? {}, path));
    return;
  }
  const parsed = parsePath(path);
  // An attribute of the customer's own must not fail a request that also deactivates someone.
  if ((parsed.schema && !schemas.includes(parsed.schema)) || ignored.includes(parsed.name)) return;
  const attribute = attributes.get(parsed.name);
  if (!attribute || (parsed.filter && !attribute.multiValued)) throw unknownPath(path);
  const subOf = (name: string) => {
    const sub = findSub(attribute, name);
    if (!sub) throw unknownPath(path);
    return sub;
  };
  const { name } = attribute;
  const sub = parsed.sub && subOf(parsed.sub);
  const next = op === "remove" ? null : value;

  if (attribute.multiValued) {
    const wanted = parsed.filter && Object.fromEntries(parsed.filter.map((each) => [subOf(each.path), each.value]));
    const filter = wanted && merge({}, attribute, wanted);
    const items = changeList((user[name] ?? []) as JsonObject[], attribute, { op, value, sub, filter });
    if (items.length > MAX_VALUES) throw invalid("invalidValue", `${name}: Give at most ${MAX_VALUES} values.`);
    user[name] = items;
  } else if (attribute.subs && (sub || next !== null)) {
    user[name] = merge((user[name] ?? {}) as JsonObject, attribute, sub ? { [sub]: next } : next);
  } else set(user, name, next);
}

function applyKnown(user: JsonObject, given: JsonObject): JsonObject {
  for (const [path, value] of Object.entries(given)) {
    if (attributes.has(plainPath(path)) || schemas.includes(path.toLowerCase())) {
      apply(user, { op: "replace", path, value });
    }
  }
  return user;
}

/** From the body of a POST or a PUT. What is not known is left out. */
export const readAttributes = (body: JsonObject) => applyKnown({}, body);

export function patchAttributes(before: JsonObject, operations: Operation[]): JsonObject {
  const user = structuredClone(before);
  for (const operation of operations) apply(user, operation);
  return user;
}

/** They are stored side by side, and sent with the enterprise ones under their URN. */
export function writeAttributes(user: JsonObject) {
  const pick = (from: Attribute[]) => from.flatMap(({ name }) => (name in user ? [[name, user[name]] as const] : []));
  const enterprise = pick(enterpriseAttributes);
  const core = { schemas: [`${CORE}:User`], ...Object.fromEntries(pick(coreAttributes)) };
  if (enterprise.length === 0) return core;
  return { ...core, schemas: [...core.schemas, ENTERPRISE], [ENTERPRISE]: Object.fromEntries(enterprise) };
}
