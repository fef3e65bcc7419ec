// Columns that hold JSON.
import { parse } from "lossless-json";
import * as z from "zod";
import type { Context, Person } from "./person";
import { addAppClaim } from "./profile";
import { cellsOf } from "./read-json";
import { Row } from "./row";
import { mayBeSecret } from "./secrets";

const object = z.record(z.string(), z.unknown());
const objects = z.array(object);
const claims = z.record(z.string(), z.json());

function read<Value>(row: Row, column: string, schema: z.ZodType<Value>, parseText: (text: string) => unknown = parse) {
  const text = row.text(column);
  try {
    return text && text !== "null" ? schema.parse(parseText(text)) : undefined;
  } catch {
    return row.fail(`${column} is not the JSON that the old app writes.`);
  }
}

const toRow = ({ place }: Row, record: object) => new Row({ place, cells: cellsOf(record) });

/** An object, read as a row. An empty column gives an empty row. */
export const nestedRow = (row: Row, column: string) => toRow(row, read(row, column, object) ?? {});

export const nestedRows = (row: Row, column: string) =>
  (read(row, column, objects) ?? []).map((record) => toRow(row, record));

/** Only for an object that the user could read in the old app, and could not change. */
export function addClaimsOf(person: Person, row: Row, column: string, context: Context, except: string[] = []): void {
  for (const [name, value] of Object.entries(read(row, column, claims, JSON.parse) ?? {})) {
    if (value === null || except.includes(name)) continue;
    if (mayBeSecret(name, value))
      context.note(row.place, `The claim "${name}" is left behind: it looks like a secret.`);
    else addAppClaim(person, row.place, { name, value }, context);
  }
}
