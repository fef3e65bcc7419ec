// /Groups. A change marks the entries that it touches, and `catchUp` then brings their members in line.

import * as z from "zod";
import type { Prisma, ScimGroup } from "#prisma-client";
import type { JsonObject } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import { conditionsOf, parsePath, unknownPath } from "./filter";
import { addMembers, markMembers, removeMembers, replaceMembers } from "./group-members";
import {
  CORE,
  isWanted,
  metaOf,
  type Operation,
  operationsOf,
  pageOf,
  parse,
  quoted,
  ScimError,
  text,
  withLowerCaseKeys,
} from "./protocol";
import { type Asked, change, type Endpoint } from "./resource";

const MAX_GROUPS = 2_000;
/** A page ends early once it lists this many. */
const MEMBERS_IN_PAGE = 50_000;

const byMember = (entryId: string) => ({ members: { some: { entryId } } });
const searches = new Map<string, (value: string) => Prisma.ScimGroupWhereInput>([
  ["id", (id) => ({ id })],
  ["displayname", (value) => ({ nameKey: value.toLowerCase() })],
  ["externalid", (externalId) => ({ externalId })],
  ["members", byMember],
  ["members.value", byMember],
]);

const displayName = text.min(1);
const externalId = text.nullish().transform((value) => value || null);
const memberIds = z.preprocess(
  (value) => [value ?? []].flat(),
  z.array(z.object({ value: text }).transform(({ value }) => value)),
);
const whole = z.preprocess(
  withLowerCaseKeys,
  z.object({ displayname: displayName, externalid: externalId, members: memberIds.optional() }),
);

async function resourceOf(tx: Transaction, group: ScimGroup, { query }: Asked) {
  const where = { groupId: group.id };
  const members = isWanted(query, "members")
    ? await tx.scimGroupMember.findMany({ where, select: { entryId: true }, orderBy: { entryId: "asc" } })
    : [];
  return {
    schemas: [`${CORE}:Group`],
    id: group.id,
    externalId: group.externalId ?? undefined,
    displayName: group.displayName,
    members: members.map(({ entryId }) => ({ value: entryId })),
    meta: metaOf("Group", group),
  };
}

async function find(tx: Transaction, { organization, id }: Asked): Promise<ScimGroup> {
  const group = await tx.scimGroup.findUnique({ where: { id, organizationId: organization.id } });
  if (!group) throw new ScimError(404, `There is no group ${quoted(id)}.`);
  return group;
}

/** A name gives a role, so no two groups have the same. */
async function freeNameKey(tx: Transaction, organizationId: string, name: string, ownId?: string): Promise<string> {
  const nameKey = name.toLowerCase();
  const other = await tx.scimGroup.findUnique({ where: { organizationId_nameKey: { organizationId, nameKey } } });
  if (!other || other.id === ownId) return nameKey;
  throw new ScimError(409, `There is already a group with the displayName ${quoted(name)}.`, "uniqueness");
}

type Names = Pick<ScimGroup, "displayName" | "externalId">;

async function saveNames(tx: Transaction, group: ScimGroup, names: Names): Promise<ScimGroup> {
  const isSame = names.displayName === group.displayName && names.externalId === group.externalId;
  if (!isSame) await markMembers(tx, group);
  const nameKey = await freeNameKey(tx, group.organizationId, names.displayName, group.id);
  return tx.scimGroup.update({ where: { id: group.id }, data: { ...names, nameKey } });
}

/** Members change at once. The names that it gives are saved after the last operation. */
async function apply(tx: Transaction, group: ScimGroup, { op, path, value }: Operation): Promise<Partial<Names>> {
  const { name, filter, sub } = parsePath(path);
  const next = op === "remove" ? null : value;
  if (sub || (filter && (name !== "members" || op !== "remove"))) throw unknownPath(path);
  if (name === "displayname") return { displayName: parse(displayName, next, "displayName") };
  if (name === "externalid") return { externalId: parse(externalId, next, "externalId") };
  // Okta renames a group by sending its id too.
  if (["id", "meta", "schemas"].includes(name)) return {};
  if (name !== "members" || filter?.some((each) => each.path !== "value")) throw unknownPath(path);

  const ids = filter?.map((each) => each.value) ?? parse(memberIds, value, "members");
  if (op === "add") await addMembers(tx, group, ids);
  // Entra ID names whom to remove in `value`. Read as the RFC has it, that would empty the group.
  else if (op === "remove" && (filter || value)) await removeMembers(tx, group, ids);
  else await replaceMembers(tx, group, ids);
  return {};
}

function read(body: JsonObject) {
  const { displayname, externalid, members } = parse(whole, body, "group");
  return { names: { displayName: displayname, externalId: externalid }, members };
}

export const groups: Endpoint = {
  async list(asked) {
    const where = { organizationId: asked.organization.id, AND: conditionsOf(asked.query, searches) };
    const resources = [];
    let members = 0;
    for (const group of await db().scimGroup.findMany({ where, ...pageOf(asked.query) })) {
      const resource = await resourceOf(db(), group, asked);
      resources.push(resource);
      members += resource.members.length;
      if (members >= MEMBERS_IN_PAGE) break;
    }
    return { resources, total: await db().scimGroup.count({ where }) };
  },

  create: (asked) =>
    change(asked, async (tx) => {
      const organizationId = asked.organization.id;
      const { names, members = [] } = read(asked.body);
      const nameKey = await freeNameKey(tx, organizationId, names.displayName);
      if ((await tx.scimGroup.count({ where: { organizationId } })) >= MAX_GROUPS) {
        throw new ScimError(403, `A directory can hold ${MAX_GROUPS} groups.`);
      }
      const group = await tx.scimGroup.create({ data: { organizationId, nameKey, ...names } });
      await addMembers(tx, group, members);
      return resourceOf(tx, group, asked);
    }),

  GET: async (asked) => resourceOf(db(), await find(db(), asked), asked),

  PUT: (asked) =>
    change(asked, async (tx) => {
      const { names, members } = read(asked.body);
      const group = await saveNames(tx, await find(tx, asked), names);
      if (members) await replaceMembers(tx, group, members);
      return resourceOf(tx, group, asked);
    }),

  // With no answer, so that its cost does not grow with the group.
  PATCH: (asked) =>
    change(asked, async (tx) => {
      const group = await find(tx, asked);
      const names = { displayName: group.displayName, externalId: group.externalId };
      for (const operation of operationsOf(asked.body)) Object.assign(names, await apply(tx, group, operation));
      await saveNames(tx, group, names);
      return undefined;
    }),

  DELETE: (asked) =>
    change(asked, async (tx) => {
      const group = await find(tx, asked);
      await markMembers(tx, group);
      await tx.scimGroup.delete({ where: { id: group.id } });
      return undefined;
    }),
};
