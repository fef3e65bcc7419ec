import { randomUUID } from "node:crypto";
import { onTestFinished } from "vitest";
import { settings } from "@/lib/platform/config/settings";
import { query } from "@/lib/platform/db/query";
import { tempFolder } from "./folder";

type Rows = Record<string, unknown>[];

/** A made-up row of AspNetUsers, with a confirmed address and no password. */
export function aspNetUser(changes: Record<string, unknown> = {}) {
  const id = randomUUID();
  const email = `Ines.${id.slice(0, 8)}@Example.com`;
  return {
    Id: id,
    UserName: email,
    Email: email,
    EmailConfirmed: 1,
    PasswordHash: null,
    PhoneNumber: null,
    TwoFactorEnabled: 0,
    LockoutEnd: null,
    LockoutEnabled: 1,
    ...changes,
  };
}

export function toCsv(rows: Rows, { delimiter = ",", lineEnd = "\n", nullAs = "" } = {}): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const quote = (text: string) => (/[",;\t|\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const lines = [columns, ...rows.map((row) => columns.map((column) => quote(String(row[column] ?? nullAs))))];
  return lines.map((values) => values.join(delimiter) + lineEnd).join("");
}

/** A folder, until the test ends, with `AspNet<name>.csv` for each table. */
export function aspNetFolder(tables: Record<string, Rows>): string {
  return tempFolder(
    Object.fromEntries(Object.entries(tables).map(([name, rows]) => [`AspNet${name}.csv`, toCsv(rows)])),
  );
}

/** The URL of a schema that holds the old app's tables until the test ends. */
export async function oldDatabase(sql: string, schema = "old"): Promise<string> {
  const url = settings().DATABASE_URL;
  await query(url, `BEGIN; CREATE SCHEMA ${schema}; SET LOCAL search_path = ${schema}; ${sql}; COMMIT`);
  onTestFinished(async () => void (await query(url, `DROP SCHEMA ${schema} CASCADE`)));
  const old = new URL(url);
  old.searchParams.set("schema", schema);
  return old.href;
}
