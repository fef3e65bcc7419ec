import type { Format, ImportOptions } from "./person";
import { plainName } from "./row";
import type { Run } from "./run";
import { isNamedLikeSecret } from "./secrets";
import type { Source, Table } from "./source";

/** The file, or the database's table, that holds each table of the format. */
export function findTables({ format, options, report }: Run, source: Source): Map<Table, string> {
  const needed = [format.users, ...format.owned, ...(format.shared ?? [])];
  const tables = [...needed, ...(format.leftBehind ?? []).map(({ table }) => table)];
  const renames = new Map(Object.entries(options.tables ?? {}).map(([usual, own]) => [plainName(usual), own]));
  const unknown = Object.keys(options.tables ?? {}).find((usual) =>
    tables.every(({ name }) => plainName(name) !== plainName(usual)),
  );
  if (unknown)
    throw new Error(`--table names ${unknown}. The tables are ${tables.map(({ name }) => name).join(", ")}.`);

  const called = (wanted: string) =>
    source.names.filter((name) => name === wanted || plainName(source.tableOf(name)) === plainName(wanted));
  const found = new Map<Table, string>();
  for (const table of tables) {
    const own = renames.get(plainName(table.name));
    const candidates = (own ? [own] : [table.name, ...table.aliases]).map(called);
    const [name, another] = candidates.find((names) => names.length > 0) ?? [];
    if (another)
      throw new Error(`Both ${name} and ${another} could be ${table.name}. Pass --table "${table.name}=${name}".`);

    if (name) found.set(table, name);
    else if (own || table === format.users) {
      const held = source.names.slice(0, 30).join(", ") || "nothing";
      throw new Error(
        `The source has no ${own ?? table.name}. It holds: ${held}. Name it with --table ${table.name}=<name>.`,
      );
    } else if (table.neededFor) {
      throw new Error(`The source has no ${table.name}. ${table.neededFor}`);
    } else if (needed.includes(table) && !table.isRare) {
      report.note(table.name, "The source has no such table. If it has another name, pass --table.");
    }
  }
  return found;
}

export function checkNobodyHas({ users, owned }: Format, { nobodyHas = [] }: ImportOptions): void {
  const fields = [users, ...owned].flatMap(({ protections = [] }) => protections.map(({ column }) => column));
  const unknown = nobodyHas.find((name) => !fields.map(plainName).includes(plainName(name)));
  if (unknown)
    throw new Error(`--nobody-has names ${unknown}. In this format it takes ${fields.join(" or ") || "nothing"}.`);
}

/** Reports the columns that a table has and we do not read, and those that we miss. Returns the former. */
export function checkColumns(
  { format, options, report }: Run,
  table: Table,
  name: string,
  columns: string[],
): string[] {
  const without = (all: string[], others: string[]) =>
    all.filter((column) => plainName(column) && !others.map(plainName).includes(plainName(column)));
  const mapped = table === format.users ? Object.keys(options.columns ?? {}) : [];

  const { required, important = [], protections = [], optional } = table;
  const [absent] = without(mapped, columns);
  if (absent) throw new Error(`--column names ${absent}, but ${name} has no such column.`);
  for (const column of without(important, columns)) report.note(name, `There is no column ${column}.`);
  if (optional === "any") return [];
  const protecting = protections.flatMap(({ column, header = column, formerly = column }) => [
    column,
    header,
    formerly,
  ]);
  const known = [...required, ...important, ...protecting, ...optional, ...mapped];
  const unread = without(columns, known);
  for (const column of unread) {
    const canKeep = table === format.users && !isNamedLikeSecret(column);
    report.note(name, `The column ${column} is left behind.${canKeep ? " --column can keep it." : ""}`);
  }
  return unread;
}
