// Who is in a group. Each change is a few statements, however many it names, and marks the entries that have a user.

import type { ScimGroup } from "#prisma-client";
import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { invalid, quoted } from "./protocol";

type Rows = { entryId: string }[];

async function mark(tx: Transaction, rows: Rows): Promise<void> {
  await tx.$executeRaw`
    UPDATE ${table("ScimUser")} SET "isBehind" = true
    WHERE id = ANY(${rows.map(({ entryId }) => entryId)}::text[]) AND "userId" IS NOT NULL`;
}

const membersOf = (tx: Transaction, { id }: ScimGroup): Promise<Rows> =>
  tx.scimGroupMember.findMany({ where: { groupId: id }, select: { entryId: true } });

export async function markMembers(tx: Transaction, group: ScimGroup): Promise<void> {
  await mark(tx, await membersOf(tx, group));
}

/** A directory may still list a user whom it has deleted, who is then left out. */
export async function addMembers(tx: Transaction, group: ScimGroup, ids: string[]): Promise<void> {
  const entries = await tx.$queryRaw<{ id: string; organizationId: string; deletedAt: Date | null }[]>`
    SELECT id, "organizationId", "deletedAt" FROM ${table("ScimUser")} WHERE id = ANY(${ids}::text[])`;
  const own = new Map(
    entries.filter((each) => each.organizationId === group.organizationId).map((each) => [each.id, each]),
  );
  const unknown = ids.find((id) => !own.has(id));
  if (unknown !== undefined)
    throw invalid("invalidValue", `The member ${quoted(unknown)} is no user of this directory.`);
  const added = await tx.$queryRaw<Rows>`
    INSERT INTO ${table("ScimGroupMember")} ("groupId", "entryId")
    SELECT ${group.id}, unnest(${ids.filter((id) => !own.get(id)?.deletedAt)}::text[])
    ON CONFLICT DO NOTHING RETURNING "entryId"`;
  await mark(tx, added);
}

export async function removeMembers(tx: Transaction, group: ScimGroup, ids: string[]): Promise<void> {
  const removed = await tx.$queryRaw<Rows>`
    DELETE FROM ${table("ScimGroupMember")} WHERE "groupId" = ${group.id} AND "entryId" = ANY(${ids}::text[])
    RETURNING "entryId"`;
  await mark(tx, removed);
}

export async function replaceMembers(tx: Transaction, group: ScimGroup, ids: string[]): Promise<void> {
  const staying = new Set(ids);
  const leaving = (await membersOf(tx, group)).flatMap(({ entryId }) => (staying.has(entryId) ? [] : entryId));
  await removeMembers(tx, group, leaving);
  await addMembers(tx, group, ids);
}
