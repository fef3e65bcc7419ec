import type pg from "pg";
import { connectionTo } from "./connection";
import { UtcClient, utcTypes } from "./utc";

/** Lends `use` a connection outside the pool. Its deadlines are a command's, unless `config` has others. */
export async function withConnection<T>(config: pg.ClientConfig, use: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = new UtcClient({ connectionTimeoutMillis: 30_000, query_timeout: 600_000, types: utcTypes, ...config });
  await client.connect();
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}

/** Runs one statement on a connection of its own, and returns the rows. */
export function query<Row extends pg.QueryResultRow>(url: string, sql: string, values?: unknown[], ca?: string) {
  return withConnection(connectionTo(url, ca), async (client) => (await client.query<Row>(sql, values)).rows);
}
