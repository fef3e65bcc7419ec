// The filters that directories send (RFC 7644 §3.4.2.2): `eq`, joined by `and`.

import { parseJson } from "@/lib/http/json";
import { invalid, plainPath, quoted } from "./protocol";

const MAX_LENGTH = 1_000;
const VALUE = String.raw`"(?:[^"\\]|\\.)*"|true|false`;
const comparison = new RegExp(
  String.raw`(?<path>[\w:.]+(?:\[[^\]]*\]\.\w+)?) +eq +(?<value>${VALUE})(?: +and +(?=.)|$)`,
  "giy",
);
const inBrackets = new RegExp(String.raw`(\w+)\[(\w+ +eq +(?:${VALUE}))\](?!\.)`, "gi");

/** Each path is in lower case. `members[value eq "1"]` is read as `members.value eq "1"`. */
export function parseFilter(filter: string): { path: string; value: string }[] {
  const refusal = invalid("invalidFilter", `Only "eq" and "and" are supported in a filter, not ${quoted(filter)}.`);
  if (filter.length > MAX_LENGTH || /\p{Cc}/u.test(filter)) throw refusal;
  const flat = filter.trim().replace(inBrackets, "$1.$2");
  const matches = [...flat.matchAll(comparison)];
  if (!flat || matches.map(([whole]) => whole).join("") !== flat) throw refusal;
  return matches.map(({ groups: { path = "", value = "" } = {} }) => {
    const parsed = value.startsWith('"') ? parseJson(value) : value.toLowerCase();
    if (typeof parsed !== "string") throw refusal;
    return { path: plainPath(path), value: parsed };
  });
}

/** The conditions of a query's filter. `known` has one for each path that can be searched. */
export function conditionsOf<Where>(query: URLSearchParams, known: Map<string, (value: string) => Where>): Where[] {
  const filter = query.get("filter");
  return (filter === null ? [] : parseFilter(filter)).map(({ path, value }) => {
    const condition = known.get(path);
    if (!condition) throw invalid("invalidFilter", `A filter cannot search ${quoted(path)}.`);
    return condition(value);
  });
}

/** §3.5.2: an attribute, which a filter and a sub-attribute may follow. Names come back in lower case. */
export function parsePath(path: string) {
  const parts = /^(?:(?<schema>urn:[\w:.-]+):)?(?<name>[\w-]+)(?:\[(?<filter>.+)\])?(?:\.(?<sub>[\w$-]+))?$/i;
  const { schema, name, filter, sub } = (path.length <= MAX_LENGTH && parts.exec(path)?.groups) || {};
  if (!name) throw unknownPath(path);
  return {
    schema: schema?.toLowerCase(),
    name: name.toLowerCase(),
    filter: filter ? parseFilter(filter) : undefined,
    sub: sub?.toLowerCase(),
  };
}

export const unknownPath = (path: string) => invalid("invalidPath", `There is no attribute ${quoted(path)}.`);
