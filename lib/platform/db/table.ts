// Not from the generated client, which `npm run migrate` does without.
import { raw, type Sql } from "@prisma/client/runtime/client";
import pg from "pg";
import { schemaOf } from "@/lib/platform/config/database-schema";
import { settings } from "@/lib/platform/config/settings";

let last: { url: string; schema: string } | undefined;

/**
 * The name of a table or an enum with its schema, for raw SQL. It fits into Prisma's tagged SQL and into a plain string
 * for `queryPrepared`. A bare name would depend on `search_path`, which a pooler does not keep.
 */
export function table(name: string, url = settings().DATABASE_URL): Sql {
  if (last?.url !== url) last = { url, schema: pg.escapeIdentifier(schemaOf(url)) };
  const fullName = `${last.schema}.${pg.escapeIdentifier(name)}`;
  return Object.assign(raw(fullName), { toString: () => fullName });
}
