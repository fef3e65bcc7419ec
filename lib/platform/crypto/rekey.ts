import pLimit from "p-limit";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import { featureColumns } from "@/lib/platform/features";
import type { EncryptedColumn } from "./encrypted-column";
import { newestPrefix, SealError, seal, unseal } from "./seal";

const PAGE_SIZE = 500;
const CONCURRENCY = 4;

/** The engine's columns that are encrypted under AUTH_TOKEN_KEYS. Features list their own. */
const sealedColumns: EncryptedColumn[] = [
  { table: "Account", column: "access_token", id: "id" },
  { table: "Account", column: "refresh_token", id: "id" },
  { table: "Account", column: "id_token", id: "id" },
  { table: "Attempt", column: "data", id: "id" },
  { table: "AuthenticatorApp", column: "secret", id: "userId" },
  { table: "AuthenticatorApp", column: "recoveryKey", id: "userId" },
  { table: "Delivery", column: "data", id: "id" },
  { table: "Delivery", column: "error", id: "id" },
  { table: "Revocation", column: "tokens", id: "id" },
  { table: "SigningKey", column: "privateKey", id: "id" },
];

export async function allEncryptedColumns(): Promise<EncryptedColumn[]> {
  return [...sealedColumns, ...(await featureColumns())];
}

/** How many of a column's values start with none of these prefixes. */
export async function countOutside({ table: name, column, id }: EncryptedColumn, prefixes: string[]): Promise<number> {
  const sql = `SELECT count("${id}")::int FROM ${table(name)} WHERE NOT ("${column}" ^@ ANY($1))`;
  return (await queryPrepared<{ count: number }>(sql, [prefixes]))[0]?.count ?? 0;
}

/** How many values are not under the newest key. */
export async function countOldValues(): Promise<number> {
  let total = 0;
  for (const column of await allEncryptedColumns()) total += await countOutside(column, [newestPrefix()]);
  return total;
}

/**
 * Seals every older value under the newest key, so a run that was cut short has only the rest to do. It reports each
 * value, with the problem if it does not open. Such a value is left as it is.
 */
export async function rekey(report: (problem?: string) => void): Promise<void> {
  for (const sealed of await allEncryptedColumns()) {
    let rows: Row[] = [];
    do {
      rows = await findOldValues(sealed, rows.at(-1));
      await pLimit(CONCURRENCY).map(rows, async (row) => report(await reseal(sealed, row)));
    } while (rows.length > 0);
  }
}

/** The id may be a number or a UUID, so no one value comes before the first. */
async function findOldValues({ table: name, column, id }: EncryptedColumn, last?: Row): Promise<Row[]> {
  const sql = `SELECT t."${id}"::text AS id, t."${column}" AS value FROM ${table(name)} t
    WHERE NOT starts_with(t."${column}", $1) ${last ? `AND t."${id}" > $2` : ""} ORDER BY t."${id}" LIMIT ${PAGE_SIZE}`;
  return queryPrepared<Row>(sql, last ? [newestPrefix(), last.id] : [newestPrefix()]);
}

type Row = { id: string; value: string };

async function reseal({ table: name, column, id }: EncryptedColumn, row: Row): Promise<string | undefined> {
  const place = { table: name, column, id: row.id };
  try {
    // One row at a time, and only if it is unchanged: a token that a refresh has replaced meanwhile stays replaced.
    const sql = `UPDATE ${table(name)} SET "${column}" = $1 WHERE "${id}" = $2 AND "${column}" = $3`;
    await queryPrepared(sql, [seal(unseal(row.value, place), place), row.id, row.value]);
  } catch (error) {
    if (error instanceof SealError) return error.message;
    throw error;
  }
}
