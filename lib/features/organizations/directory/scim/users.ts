// /Users. These are the directory's own entries: no request reads or writes a user of the site.

import type { Prisma, ScimUser } from "#prisma-client";
import { domainOf, parseEmailAddress } from "@/lib/mail/address";
import { waitAtMost } from "@/lib/platform/background";
import type { JsonObject } from "@/lib/platform/config/types";
import { db, type Transaction } from "@/lib/platform/db/client";
import { OWNER } from "../../options";
import { type Limits, limitsOf } from "../../plans";
import { verifiedDomains } from "../../sso/connection";
import { followEntry, membersAt } from "../follow";
import { patchAttributes, readAttributes, writeAttributes } from "./attributes";
import { conditionsOf } from "./filter";
import { flag, invalid, metaOf, operationsOf, pageOf, parse, quoted, ScimError } from "./protocol";
import { type Asked, change, type Endpoint } from "./resource";

const MAX_ENTRIES = 200_000;
const PLAN_WAIT_MS = 2_500;

const byEmail = (value: string) => ({ email: parseEmailAddress(value) ?? "" });
const searches = new Map<string, (value: string) => Prisma.ScimUserWhereInput>([
  ["id", (id) => ({ id })],
  ["username", (value) => ({ nameKey: value.toLowerCase() })],
  ["externalid", (externalId) => ({ externalId })],
  ["active", (value) => ({ active: parse(flag, value, "active", "invalidFilter") })],
  ["displayname", (equals) => ({ attributes: { path: ["displayName"], equals } })],
  ["manager", (equals) => ({ attributes: { path: ["manager", "value"], equals } })],
  ["emails", byEmail],
  ["emails.value", byEmail],
  ['emails[type eq "work"].value', byEmail],
]);

const resourceOf = (entry: ScimUser) => ({
  ...writeAttributes(entry.attributes as JsonObject),
  id: entry.id,
  active: entry.active,
  meta: metaOf("User", entry),
});

async function find(tx: Transaction, { organization, id }: Asked): Promise<ScimUser> {
  const entry = await tx.scimUser.findUnique({ where: { id, organizationId: organization.id, deletedAt: null } });
  if (!entry) throw new ScimError(404, `There is no user ${quoted(id)}.`);
  return entry;
}

/** The first in a verified domain of: the primary email address, the work address, the user name, and any other. */
function addressOf(attributes: JsonObject, domains: string[]): string | undefined {
  const emails = (attributes.emails ?? []) as JsonObject[];
  const likely = [...emails.filter(({ primary }) => primary), ...emails.filter(({ type }) => type === "work")];
  return [...likely, { value: attributes.userName }, ...emails]
    .map(({ value }) => parseEmailAddress(value))
    .find((email) => domains.includes(domainOf(email)));
}

/** Only a request that says so reactivates, and a deactivation is not refused for the address that comes with it. */
async function columnsOf(tx: Transaction, organizationId: string, given: JsonObject, before?: ScimUser) {
  const { active: said = before?.active ?? true, ...attributes } = given;
  const active = said === true;
  const { userName, externalId } = attributes;
  if (typeof userName !== "string") throw invalid("invalidValue", "A user needs a userName.");
  const domains = await verifiedDomains(organizationId, tx);
  const email = addressOf(attributes, domains) ?? (active ? undefined : before?.email);
  if (!email) {
    throw invalid(
      "invalidValue",
      `${quoted(userName)} has no email address in a verified domain (${domains.join(", ")}).`,
    );
  }
  const nameKey = userName.toLowerCase();
  const where = { organizationId, nameKey, deletedAt: null };
  if (nameKey !== before?.nameKey && (await tx.scimUser.findFirst({ where, select: { id: true } }))) {
    throw new ScimError(409, `There is already a user with the userName ${quoted(userName)}.`, "uniqueness");
  }
  return { organizationId, nameKey, email, active, attributes, externalId: (externalId ?? null) as string | null };
}

/** Keeps the directory's counts, and gives them. */
function count(tx: Transaction, after: ScimUser, before?: ScimUser) {
  const activeCount = { increment: Number(after.active) - Number(before?.active ?? false) };
  const userCount = { increment: before ? 0 : 1 };
  return tx.scimDirectory.update({ where: { organizationId: after.organizationId }, data: { activeCount, userCount } });
}

/** One who is a member has their seat, and must be known here if they are ever to be deactivated. */
async function checkSeats(tx: Transaction, entry: ScimUser, activeCount: number, seats: () => number): Promise<void> {
  const { organizationId, userId } = entry;
  if (userId && (await tx.member.count({ where: { organizationId, userId } }))) return;
  if (activeCount <= seats() || (await membersAt(tx, entry)).length > 0) return;
  throw new ScimError(
    403,
    `The organization's plan has room for ${seats()} members. Deactivate one, or change the plan.`,
  );
}

/** The owner's function runs outside the transaction. If it fails or hangs, that stops only a request that needs a seat. */
async function askForSeats({ organization }: Asked): Promise<() => number> {
  let limits: Limits | undefined;
  let failure: unknown = new ScimError(503, "The organization's plan could not be read in time. Try again.");
  const asking = limitsOf(organization).then(
    (answer) => (limits = answer),
    (cause) => (failure = cause),
  );
  await waitAtMost(PLAN_WAIT_MS, asking);
  return () => {
    if (!limits) throw failure;
    return limits.members;
  };
}

/** A leaver may have kept their token. If there is no other owner, nobody could replace it. */
async function isCreatorKeptOut(tx: Transaction, { organization, createdBy: userId }: Asked): Promise<boolean> {
  const organizationId = organization.id;
  if (!(await tx.member.count({ where: { organizationId, userId, suspendedFor: "deactivated" } }))) return false;
  return (await tx.member.count({ where: { organizationId, role: OWNER, userId: { not: userId } } })) > 0;
}

async function save(asked: Asked, edit: (before: JsonObject) => JsonObject) {
  const seats = await askForSeats(asked);
  return change(asked, async (tx) => {
    const before = asked.id ? await find(tx, asked) : undefined;
    const data = await columnsOf(tx, asked.organization.id, edit((before?.attributes ?? {}) as JsonObject), before);
    const entry = await (before
      ? tx.scimUser.update({ where: { id: before.id }, data })
      : tx.scimUser.create({ data }));
    const { userCount, activeCount } = await count(tx, entry, before);
    if (userCount > MAX_ENTRIES) throw new ScimError(403, `A directory can hold ${MAX_ENTRIES} users.`);
    if (entry.active && !before?.active) await checkSeats(tx, entry, activeCount, seats);
    const wasKeptOut = await isCreatorKeptOut(tx, asked);
    await followEntry(tx, entry);
    if (wasKeptOut && !(await isCreatorKeptOut(tx, asked))) {
      throw new ScimError(403, "A token cannot activate the member who created it. An owner must replace the token.");
    }
    return resourceOf(entry);
  });
}

const replace = (asked: Asked) => save(asked, () => readAttributes(asked.body));

export const users: Endpoint = {
  async list({ organization, query }) {
    const where = { organizationId: organization.id, deletedAt: null, AND: conditionsOf(query, searches) };
    const entries = await db().scimUser.findMany({ where, ...pageOf(query) });
    return { resources: entries.map(resourceOf), total: await db().scimUser.count({ where }) };
  },
  create: replace,
  GET: async (asked) => resourceOf(await find(db(), asked)),
  PUT: replace,
  PATCH: (asked) => save(asked, (before) => patchAttributes(before, operationsOf(asked.body))),
  DELETE: (asked) =>
    change(asked, async (tx) => {
      const before = await find(tx, asked);
      const data = { active: false, attributes: {}, deletedAt: new Date(), groups: { deleteMany: {} } };
      const entry = await tx.scimUser.update({ where: { id: before.id }, data });
      await count(tx, entry, before);
      await followEntry(tx, entry);
      return undefined;
    }),
};
