// What refers to a user, as PostgreSQL's catalogue has it.

import pg from "pg";
import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";

type ForeignKey = {
  /** With its schema, quoted. */
  table: string;
  parent: string;
  /** For people. It has its schema unless that is Lanyard's. */
  name: string;
  columns: string[];
  parentColumns: string[];
  onDelete: "cascade" | "clear" | "refuse";
};

/** A foreign key to the user, or to a row of Lanyard's that goes with them. */
export type Reference = ForeignKey & {
  isOwners: boolean;
  /** Picks the rows that depend on the user whose id is $1. */
  where: string;
  /** The column that names the user, and the column of User that it repeats. */
  user?: { column: string; by: string };
};

const quoted = (names: string[]) => names.map((name) => pg.escapeIdentifier(name)).join(", ");

/** `known` are the `references` of every part. */
export async function findReferences(tx: Transaction, known: string[]): Promise<Reference[]> {
  const keys = await findForeignKeys(tx);

  function below(parent: string, parentWhere: string, userColumns: Map<string, string>): Reference[] {
    return keys
      .filter((key) => key.parent === parent)
      .flatMap((key) => {
        const { columns, parentColumns } = key;
        const [user] = columns.flatMap((column, index) => {
          const by = userColumns.get(parentColumns[index] ?? "");
          return by ? { column, by } : [];
        });
        const where = `(${quoted(columns)}) IN (SELECT ${quoted(parentColumns)} FROM ${parent} WHERE ${parentWhere})`;
        const reference = { ...key, where, user, isOwners: !known.includes([key.name, ...columns].join(".")) };
        if (reference.isOwners || key.onDelete !== "cascade") return [reference];
        return [reference, ...below(key.table, where, new Map(user ? [[user.column, user.by]] : []))];
      });
  }

  const users = String(table("User"));
  const referred = keys.filter(({ parent }) => parent === users).flatMap(({ parentColumns }) => parentColumns);
  return below(users, "id = $1", new Map(referred.map((column) => [column, column])));
}

/** A partition's copy of a key is left out, since its table's key covers it. */
async function findForeignKeys(tx: Transaction): Promise<ForeignKey[]> {
  const namesOf = (numbers: string, relation: string) => `ARRAY(
    SELECT attname::text FROM unnest(${numbers}) WITH ORDINALITY AS k(number, place)
    JOIN pg_attribute ON attrelid = ${relation} AND attnum = number ORDER BY place)`;
  type Row = Omit<ForeignKey, "table" | "parent"> & { table: string[]; parent: string[] };
  const rows = await tx.$queryRawUnsafe<Row[]>(
    `SELECT ARRAY[n.nspname, t.relname]::text[] AS "table", ARRAY[pn.nspname, p.relname]::text[] AS parent,
       CASE WHEN n.oid = pn.oid THEN t.relname::text ELSE n.nspname || '.' || t.relname END AS name,
       ${namesOf("c.conkey", "t.oid")} AS columns, ${namesOf("c.confkey", "p.oid")} AS "parentColumns",
       CASE WHEN confdeltype = 'c' THEN 'cascade' WHEN confdeltype IN ('n', 'd') THEN 'clear' ELSE 'refuse' END AS "onDelete"
     FROM pg_constraint c
     JOIN pg_class t ON t.oid = c.conrelid JOIN pg_namespace n ON n.oid = t.relnamespace
     JOIN pg_class p ON p.oid = c.confrelid JOIN pg_namespace pn ON pn.oid = p.relnamespace
     WHERE c.contype = 'f' AND c.conparentid = 0
       AND pn.oid = (SELECT relnamespace FROM pg_class WHERE oid = $1::text::regclass)
     ORDER BY name, c.conname`,
    String(table("User")),
  );
  const fullName = (parts: string[]) => parts.map((part) => pg.escapeIdentifier(part)).join(".");
  return rows.map((row) => ({ ...row, table: fullName(row.table), parent: fullName(row.parent) }));
}

export async function countRows(tx: Transaction, { table, where }: Pick<Reference, "table" | "where">, userId: string) {
  const sql = `SELECT count(*)::int FROM ${table} WHERE ${where}`;
  return (await tx.$queryRawUnsafe<{ count: number }[]>(sql, userId))[0]?.count ?? 0;
}
