import pg from "pg";
import type { Transaction } from "@/lib/platform/db/client";
import { sqlStateOf } from "@/lib/platform/db/errors";
import { table } from "@/lib/platform/db/table";
import type { Counts, Merge } from "./part";
import { countRows, type Reference } from "./references";

/** So that no statement meets the pool's deadline. */
const BATCH_SIZE = 50_000;

/**
 * `duplicate`: both users have a row where only one may be. `constraint`: another rule of the table forbids the move.
 * `forbidden`: the database's role may not see or change all its rows. `lost`: its rows refer to one that the merge ends.
 */
export type Conflict = { table: string; reason: "duplicate" | "constraint" | "forbidden" | "lost" };

type Rows = Pick<Reference, "table" | "where"> & Required<Pick<Reference, "user">>;

export async function moveRows(tx: Transaction, rows: Rows, { from, into }: Merge): Promise<number> {
  const [column, by] = [rows.user.column, rows.user.by].map((name) => pg.escapeIdentifier(name));
  const ofUser = (id: string) => `(SELECT ${by} FROM ${table("User")} WHERE id = ${id})`;
  // Partitions repeat a ctid, so the outer statement checks the user again.
  const sql = `UPDATE ${rows.table} SET ${column} = ${ofUser("$2")}
    WHERE ctid = ANY (ARRAY(SELECT ctid FROM ${rows.table} WHERE ${rows.where} LIMIT ${BATCH_SIZE}))
      AND ${column} IS NOT DISTINCT FROM ${ofUser("$1")} AND ${ofUser("$2")} IS NOT NULL`;
  const total = await countRows(tx, rows, from.id);
  let moved = 0;
  while (moved < total) {
    const count = await tx.$executeRawUnsafe(sql, from.id, into.id);
    if (count === 0) break;
    moved += count;
  }
  return moved;
}

/** Moves the rows of the app's own tables. One that cannot move is left as it was, and named. */
export async function moveOwnersRows(tx: Transaction, references: Reference[], merge: Merge) {
  const moved: Counts = {};
  let waiting = references.filter(({ isOwners }) => isOwners);
  // A table whose key to another of them includes the user can move only after that one.
  for (;;) {
    const failed = new Map<Reference, Conflict>();
    for (const reference of waiting) {
      const { name, user } = reference;
      await tx.$executeRaw`SAVEPOINT owners_rows`;
      try {
        const count = user ? await moveRows(tx, { ...reference, user }, merge) : 0;
        moved[name] = (moved[name] ?? 0) + count;
      } catch (error) {
        failed.set(reference, { table: name, reason: reasonOf(error) });
        await tx.$executeRaw`ROLLBACK TO SAVEPOINT owners_rows`;
      }
      await tx.$executeRaw`RELEASE SAVEPOINT owners_rows`;
    }
    if (failed.size === 0 || failed.size === waiting.length) return { moved, failed };
    waiting = [...failed.keys()];
  }
}

function reasonOf(error: unknown): Conflict["reason"] {
  const state = error instanceof Error ? sqlStateOf(error) : "";
  if (state === "23505") return "duplicate";
  if (state === "42501") return "forbidden";
  if (state.startsWith("23")) return "constraint";
  throw error;
}
