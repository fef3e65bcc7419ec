import { seal, unseal } from "./seal";

/** The names are the database's. `id` is a unique column that never changes. Each value is bound to it. */
export type EncryptedColumn = { table: string; column: string; id: string };

/**
 * Encrypts a text column under AUTH_TOKEN_KEYS. Each value is tied to its row's `id`, a unique column that never
 * changes, so choose that before you insert. List the result in a feature's `encryptedColumns`.
 */
export function encryptedColumn({ table, column, id }: EncryptedColumn) {
  const placeOf = (rowId: string | number | bigint) => ({ table, column, id: String(rowId) });
  return {
    table,
    column,
    id,
    encrypt: (text: string, rowId: string | number | bigint) => seal(text, placeOf(rowId)),
    decrypt: (stored: string, rowId: string | number | bigint) => unseal(stored, placeOf(rowId)),
  };
}
