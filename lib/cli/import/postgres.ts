import pg from "pg";
import { BoundedClient } from "@/lib/platform/db/bounded-client";
import { connectionTo } from "@/lib/platform/db/connection";
import { plainName, toCells } from "./row";
import { checkHeader, type Source } from "./source";

/** Every value stays text, so that it is read by the same rules as a file's. */
const types = { getTypeParser: () => String };

/** The old app's database, read-only and as of one moment. `?schema=` picks the schema, as it does in Prisma. */
export async function openPostgres(url: string, usualSchema = "public"): Promise<Source> {
  if (!URL.canParse(url))
    throw new Error("The URL is not valid. Write it as postgres://user:password@host:5432/database.");
  const schema = new URL(url).searchParams.get("schema") || usualSchema;
  const client: pg.Client = new BoundedClient({
    ...connectionTo(url, undefined),
    connectionTimeoutMillis: 10_000,
    query_timeout: 120_000,
    types,
  });

  const ask = (text: string, values?: string[]) =>
    client.query<(string | null)[]>({ text, values, rowMode: "array" }).catch(explain);

  try {
    await client.connect().catch(explain);
    await ask("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    await ask("SET LOCAL datestyle = 'ISO'; SET LOCAL timezone = 'UTC'; SET LOCAL bytea_output = 'hex'");
    // A policy must fail the read, and not hide the rows that say who has a second factor.
    await ask("SET LOCAL row_security = off");
    const tables = await ask("SELECT table_name FROM information_schema.tables WHERE table_schema = $1", [schema]);

    return {
      names: tables.rows.map(String).sort(),
      tableOf: (name) => name,
      async *read(name, table, onColumn) {
        const from = `${pg.escapeIdentifier(schema)}.${pg.escapeIdentifier(name)}`;
        await ask(`DECLARE export NO SCROLL CURSOR FOR SELECT * FROM ${from}`);
        let page = await ask("FETCH 1000 FROM export");
        const header = page.fields.map((field) => field.name);
        const columns = checkHeader(name, header, table);
        for (const column of header) onColumn(column);

        // A position means little in a table, so a row is also named by its first required column: an id.
        const [idColumn = ""] = table.required;
        const idIndex = columns.indexOf(plainName(idColumn));
        for (let position = 1; page.rows.length > 0; page = await ask("FETCH 1000 FROM export")) {
          for (const values of page.rows) {
            const place = `${name}, row ${position++} (${idColumn} ${values[idIndex]})`;
            yield { place, cells: toCells(columns, values) };
          }
        }
        await ask("CLOSE export");
      },
      close: () => client.end(),
    };
  } catch (error) {
    await client.end();
    throw error;
  }
}

function explain(error: NodeJS.ErrnoException): never {
  throw new Error(`The old database cannot be read: ${error.message || error.code}`);
}
