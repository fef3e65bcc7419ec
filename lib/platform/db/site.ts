// A database belongs to one AUTH_URL. Under any other it is a copy, such as a dump that was restored for staging, and
// what it inherited is still the first site's to spend or send. Nothing here is cached, since a dump can be restored
// under a running process.

// Not from the generated client, which `npm run migrate` does without.
import { type Sql, sqltag as sql } from "@prisma/client/runtime/client";
import { appUrl } from "@/lib/http/urls";
import { settings } from "@/lib/platform/config/settings";
import { log } from "@/lib/platform/log/log";
import type { Transaction } from "./client";
import { queryPrepared } from "./prepared";
import { table } from "./table";

/** In SQL, the time from which rows are this site's own. A copy that is not recorded yet owns none. */
export function ownSince(): Sql {
  const url = appUrl();
  return sql`(SELECT CASE
    WHEN NOT EXISTS (SELECT FROM ${table("LanyardSite")} WHERE url <> ${url} AND "copiedAt" IS NULL) THEN '-infinity'
    ELSE coalesce((SELECT "copiedAt" FROM ${table("LanyardSite")} WHERE url = ${url}), 'infinity') END)`;
}

/** Whether something of that time came with a copy. */
export async function isInherited(tx: Transaction, madeAt: Date): Promise<boolean> {
  const [row] = await tx.$queryRaw<{ isInherited: boolean }[]>`SELECT ${madeAt} < ${ownSince()} AS "isInherited"`;
  return row?.isInherited === true;
}

/** If this database is a copy, the AUTH_URL of the site that it belongs to. */
export async function findOriginal(): Promise<string | undefined> {
  const rows = await queryPrepared<{ url: string }>(
    `SELECT url FROM ${table("LanyardSite")} WHERE url <> $1 AND "copiedAt" IS NULL`,
    [appUrl()],
  );
  return rows[0]?.url;
}

/** Records this site as the database's own if it has none, and otherwise as a copy. Gives what `findOriginal` does. */
export async function recordSite(): Promise<string | undefined> {
  const { environment } = settings();
  const original = await findOriginal();
  // Vercel's previews share a database, and each has a URL of its own.
  if (!original && environment.VERCEL_ENV === "preview") return undefined;
  // A copy's time must not travel in the original's dumps, where it would make later rows pass for the copy's own.
  await queryPrepared(
    `WITH forgotten AS (DELETE FROM ${table("LanyardSite")} WHERE NOT $2 AND url <> $1 AND "copiedAt" IS NOT NULL)
     INSERT INTO ${table("LanyardSite")} (url, "copiedAt") VALUES ($1, CASE WHEN $2 THEN now() END) ON CONFLICT DO NOTHING`,
    [appUrl(), original !== undefined],
  );
  return original;
}

let announced: string | undefined;

/** The same, and says once in the log that the database is a copy. */
export async function announceSite(): Promise<string | undefined> {
  const original = await recordSite();
  if (original && original !== announced) log.warn(describeCopy(original));
  announced = original;
  return original;
}

/** Says which site the database belongs to, whatever it has recorded so far. */
export async function assignDatabase(url: string): Promise<void> {
  await queryPrepared(
    `WITH forgotten AS (DELETE FROM ${table("LanyardSite")} WHERE url <> $1 AND ("copiedAt" IS NULL OR url <> $2))
     INSERT INTO ${table("LanyardSite")} (url) VALUES ($1) ON CONFLICT (url) DO UPDATE SET "copiedAt" = NULL`,
    [url, appUrl()],
  );
  await recordSite();
}

export function describeCopy(original: string): string {
  return `This database is a copy of ${original}. The grants that came with it are not refreshed or revoked, and its mail, events and queued jobs are held. If that site has moved to ${appUrl()}, run \`lanyard site moved\`.`;
}
