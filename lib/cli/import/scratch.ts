import { hashToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";

const TIMEOUT_MS = 24 * 60 * 60_000;

/** A map too large for memory: what an import must remember across all its rows. It is a temporary table. */
export type Scratch = {
  tx: Transaction;
  /** The entries that it has for these keys. */
  get<Value>(keys: string[]): Promise<Map<string, Value>>;
  /** Lends `use` the entries for these keys, and stores what it sets. */
  change<Value, Result>(keys: string[], use: (entries: Map<string, Value>) => Result): Promise<Awaited<Result>>;
};

/** Short, and valid text whatever the key holds. */
const hashOf = (key: string) => hashToken(key).slice(0, 22);

/** The table lasts for one transaction, so a pooler keeps it, and a kill leaves nothing behind. */
export function withScratch<Result>(work: (scratch: Scratch) => Promise<Result>): Promise<Result> {
  return db().$transaction(
    async (tx) => {
      await tx.$executeRaw`CREATE TEMPORARY TABLE import_scratch (key text COLLATE "C" PRIMARY KEY, value text) ON COMMIT DROP`;
      return work({ tx, get: (keys) => get(tx, keys), change: (keys, use) => change(tx, keys, use) });
    },
    { timeout: TIMEOUT_MS },
  );
}

async function get<Value>(tx: Transaction, keys: string[]): Promise<Map<string, Value>> {
  const wanted = [...new Set(keys)];
  // A temporary table has no statistics. A subquery for each key uses the index all the same.
  const [found] = await tx.$queryRaw<{ json: string | null }[]>`
    SELECT json_agg((SELECT value FROM pg_temp.import_scratch WHERE key = hash) ORDER BY place)::text AS json
    FROM json_array_elements_text(${JSON.stringify(wanted.map(hashOf))}::json) WITH ORDINALITY AS wanted (hash, place)`;
  const values: (string | null)[] = JSON.parse(found?.json ?? "[]");
  return new Map(wanted.flatMap((key, index) => (values[index] ? [[key, JSON.parse(values[index])]] : [])));
}

async function change<Value, Result>(
  tx: Transaction,
  keys: string[],
  use: (entries: Map<string, Value>) => Result,
): Promise<Awaited<Result>> {
  const before = await get<Value>(tx, keys);
  const entries = new Map(before);
  const result = await use(entries);
  const changed = [...entries].filter(([key, value]) => before.get(key) !== value);
  const json = JSON.stringify(Object.fromEntries(changed.map(([key, value]) => [hashOf(key), JSON.stringify(value)])));
  await tx.$executeRaw`
    INSERT INTO pg_temp.import_scratch SELECT key, value FROM json_each_text(${json}::json)
    ON CONFLICT (key) DO UPDATE SET value = excluded.value`;
  return result;
}
