import { Prisma } from "#prisma-client";
import { withAsciiDomain } from "@/lib/mail/address";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import type { Condition } from "./search-filter";

// What a search's text means in SQL. The expressions are those of the indexes, in the migrations `user_search`,
// `user_list_indexes` and `name_search_index`.

/** More users than this with the very words in their name are not worth putting first. */
const MAX_CLOSEST = 20;

const address = Prisma.sql`coalesce(email, lower("emailHint")) COLLATE "C"`;
const domain = Prisma.sql`split_part(coalesce(email, lower("emailHint")), '@', 2) COLLATE "C"`;

export async function parseSearch(text: string): Promise<Condition> {
  const start = withAsciiDomain(text).toLowerCase();
  const byAddress = [startsWith(address, start)];
  if (/^@.|^[^@\s]+\.[^@\s]+$/.test(text)) {
    byAddress.push(startsWith(domain, withAsciiDomain(text.replace(/^@?/, "@")).slice(1).toLowerCase()));
  }

  // The words of "@acme.example" are no name, and hold no wildcard of LIKE, since all punctuation is gone.
  const words = text.startsWith("@") ? [] : await wordsOf(text);
  const name = Prisma.sql`${table("search_text")}(name)`;
  const hasParts = Prisma.sql`${name} LIKE ALL (${words.map((word) => `%${word}%`)}::text[])`;
  const hasTrigrams = Prisma.sql`${table("search_trigrams")}(${name}) COLLATE "C" @> ${words.flatMap(trigramsOf)}::text[]`;
  const or = (byName: Prisma.Sql) =>
    Prisma.join(words.length > 0 ? [...byAddress, byName] : byAddress, " OR ", "(", ")");
  return { matches: or(hasParts), mayMatch: or(hasTrigrams) };
}

/**
 * The ids of the users who come first: whose id, user name or email address is the text, or whose name has its whole
 * words. The index of words cannot stop early, so it is asked only if the newest users do not show them to be common.
 */
export function closestStatement(text: string): Prisma.Sql {
  const hasWords = Prisma.sql`to_tsvector('simple', name) @@ plainto_tsquery('simple', ${text})`;
  return Prisma.sql`
    WITH newest AS (
      SELECT id FROM (SELECT id, name FROM ${table("User")} ORDER BY "createdAt" DESC LIMIT 500) newest WHERE ${hasWords}
    ), named AS (
      SELECT id FROM newest
      UNION ALL SELECT id FROM ${table("User")} WHERE ${hasWords} AND id NOT IN (SELECT id FROM newest)
      LIMIT ${MAX_CLOSEST + 1}
    )
    SELECT id FROM ${table("User")}
    WHERE id = ${text} OR "userName" = ${text.toLowerCase()} OR email = ${withAsciiDomain(text).toLowerCase()}
    UNION ALL SELECT id FROM named WHERE (SELECT count(*) FROM named) <= ${MAX_CLOSEST}`;
}

function startsWith(column: Prisma.Sql, start: string): Prisma.Sql {
  return Prisma.sql`${column} BETWEEN ${start} AND ${`${start}\u{10FFFF}`}`;
}

/** A word of one or two letters gets spaces before it, and so matches only where a word starts. */
async function wordsOf(text: string): Promise<string[]> {
  const [row] = await db().$queryRaw<{ plain: string }[]>`SELECT ${table("search_text")}(${text}) AS plain`;
  return (row?.plain.match(/[^ ]+/g) ?? []).map((word) => " ".repeat(Math.max(0, 3 - [...word].length)) + word);
}

function trigramsOf(word: string): string[] {
  const letters = [...word];
  return letters.slice(2).map((_, start) => letters.slice(start, start + 3).join(""));
}
