import { Prisma } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";

const BATCH_SIZE = 2_000;

/** By then, whatever was under way when a user was deleted has written its events. */
const SETTLED_MS = 30 * 60_000;

/** The details that say nothing about who somebody is. All others go, so that a new one cannot be overlooked. */
const KEPT_DETAILS = ["count", "error", "role", "until"];

/** Removes IP addresses and personal details from a deleted user's events, and their IP address from what they did. */
export async function anonymizeEvents(userId: string, signal?: AbortSignal): Promise<void> {
  // In batches, so that no statement runs for long.
  for (let after: bigint | null = 0n; after !== null; ) {
    signal?.throwIfAborted();
    after = await anonymizeBatch(userId, after, BATCH_SIZE);
  }
  for (let changed = BATCH_SIZE; changed === BATCH_SIZE; ) {
    signal?.throwIfAborted();
    changed = await db().$executeRaw`
      UPDATE ${table("AuditEvent")} SET ip = NULL WHERE id = ANY (ARRAY(
        SELECT id FROM ${table("AuditEvent")}
        WHERE actor = ${userId} AND ip IS NOT NULL AND ("userId" IS NULL OR "userId" <> actor) LIMIT ${BATCH_SIZE}
      ))`;
  }
}

/**
 * For an event that has just been committed. Either this sees the deletion of its user or actor, or the deletion
 * commits later and sees the event.
 */
export async function anonymizeIfDeleted(event: { id: bigint; userId: string | null; actor: string | null }) {
  const { id, userId, actor } = event;
  const deleted = await db().$queryRaw<{ id: string }[]>`
    SELECT id FROM ${table("DeletedUser")} AS deleted
    WHERE id IN (${userId}, ${actor}) AND NOT EXISTS (SELECT FROM ${table("User")} WHERE id = deleted.id)`;
  if (userId && deleted.some((user) => user.id === userId)) await anonymizeBatch(userId, id - 1n, 1);
  else if (deleted.length > 0) await db().auditEvent.updateMany({ where: { id }, data: { ip: null } });
}

/** Catches up with the users who were not deleted by `deleteUser`, or whose deletion lost its process halfway. */
export async function anonymizeDeletedUsers(signal: AbortSignal): Promise<void> {
  for (let user = await unsweptAfter(); user; user = await unsweptAfter(user.id)) {
    signal.throwIfAborted();
    const { id, deletedAt } = user;
    const isSettled = deletedAt.getTime() < Date.now() - SETTLED_MS;
    const isRestored = (await db().user.count({ where: { id } })) > 0;
    if (!isRestored) await anonymizeEvents(id, signal);
    if (isSettled) await db().deletedUser.updateMany({ where: { id, deletedAt }, data: { swept: true } });
  }
}

function unsweptAfter(id?: string) {
  return db().deletedUser.findFirst({ where: { swept: false, id: { gt: id } }, orderBy: { id: "asc" } });
}

/** Gives the id of the last event in the batch, or null if none is left. */
async function anonymizeBatch(userId: string, after: bigint, size: number): Promise<bigint | null> {
  const kept = Prisma.sql`(
    SELECT jsonb_object_agg(key, details -> key) FROM unnest(${KEPT_DETAILS}::text[]) AS key
    WHERE details -> key IS NOT NULL
  )`;
  // find-events.ts explains the range of one value.
  const [batch] = await db().$queryRaw<{ last: bigint | null }[]>`
    WITH batch AS (
      SELECT id FROM ${table("AuditEvent")} WHERE "userId" BETWEEN ${userId} AND ${userId} AND id > ${after}
      ORDER BY "userId", id LIMIT ${size}
    ), changed AS (
      UPDATE ${table("AuditEvent")} SET ip = NULL, details = ${kept}
      WHERE id = ANY (ARRAY(SELECT id FROM batch)) AND (ip IS NOT NULL OR details IS DISTINCT FROM ${kept})
    )
    SELECT max(id) AS last FROM batch`;
  return batch?.last ?? null;
}
