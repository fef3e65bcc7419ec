// Vercel's integrations offer one database to every environment. So a production deploy leaves a mark in its own, and
// a preview's deploy stops if it meets that mark. A branch copies the mark too, but has another address.

import pg from "pg";
import * as z from "zod";
import { settings } from "@/lib/platform/config/settings";
import { keyIds } from "@/lib/platform/crypto/seal";
import { query } from "@/lib/platform/db/query";
import { table } from "@/lib/platform/db/table";

const markSchema = z.object({ addresses: z.array(z.string()), keys: z.array(z.string()) });

// The mark is a comment on Prisma's own table, so that it reads the same before and after any migration.
export async function markProduction(url: string): Promise<void> {
  await run(url, `COMMENT ON TABLE ${table("_prisma_migrations")} IS ${pg.escapeLiteral(JSON.stringify(ownMark()))}`);
}

// From every schema, since whoever can open one schema of production's database can mostly open the others.
const everyMark = `SELECT description AS mark FROM pg_description JOIN pg_class ON pg_class.oid = objoid
  WHERE relname = '_prisma_migrations' AND objsubid = 0`;

export async function refuseProduction(directUrl: string): Promise<void> {
  const own = ownMark();
  for (const url of new Set([directUrl, settings().DATABASE_URL])) {
    for (const row of await run(url, everyMark)) {
      const production = markSchema.parse(JSON.parse(row.mark));
      if (production.addresses.includes(addressOf(url))) {
        throw new Error("This preview has production's database. Give the Preview environment its own.");
      }
      if (production.keys.some((key) => own.keys.includes(key))) {
        throw new Error(
          "This preview has a copy of production's tokens, and their key. Give it its own AUTH_TOKEN_KEYS.",
        );
      }
    }
  }
}

function ownMark(): z.infer<typeof markSchema> {
  const { DATABASE_URL, DIRECT_URL = DATABASE_URL } = settings();
  return { addresses: [DATABASE_URL, DIRECT_URL].map(addressOf), keys: keyIds() };
}

// Some hosts serve many databases under one name, and tell them apart by the user.
function addressOf(url: string) {
  const { username, host, pathname } = new URL(url);
  return `${username}@${host}${pathname}`;
}

function run(url: string, sql: string) {
  return query<{ mark: string }>(url, sql, [], settings().DATABASE_CA);
}
