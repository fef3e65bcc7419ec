import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";

/** When each user last signed in, by their id. The log says, so it is right whichever version signed them in. */
export async function lastSignIns(users: { id: string }[]): Promise<Map<string, Date | null>> {
  // find-events.ts explains the range of one value.
  const rows = await db().$queryRaw<{ id: string; at: Date | null }[]>`
    SELECT id, greatest("oldSignInAt", (
      SELECT at FROM ${table("AuditEvent")} WHERE "userId" = u.id AND type BETWEEN 'signed_in' AND 'signed_in'
      ORDER BY type DESC, id DESC LIMIT 1
    )) AS at
    FROM ${table("User")} u WHERE id = ANY (${users.map(({ id }) => id)}::text[])`;
  return new Map(rows.map(({ id, at }) => [id, at]));
}

/** Deletes up to `limit` sign-ins from the log, and leaves the time of each user's latest with that user. */
export async function deleteSignIns(before: Date, limit: number): Promise<number> {
  const [row] = await db().$queryRaw<{ count: number }[]>`
    WITH deleted AS (
      DELETE FROM ${table("AuditEvent")} WHERE id = ANY (ARRAY(
        SELECT id FROM ${table("AuditEvent")} WHERE type = 'signed_in' AND at < ${before} LIMIT ${limit}
      )) RETURNING "userId", at
    ), kept AS (
      UPDATE ${table("User")} SET "oldSignInAt" = greatest("oldSignInAt", latest.at)
      FROM (SELECT "userId", max(at) AS at FROM deleted GROUP BY 1) latest WHERE id = latest."userId"
    )
    SELECT count(*)::int AS count FROM deleted`;
  return row?.count ?? 0;
}
