import { parseEmailAddress } from "@/lib/mail/address";
import { checkColumns, findTables } from "./find-tables";
import type { Format, ImportOptions } from "./person";
import type { Report } from "./report";
import { type RawRow, Row, RowError } from "./row";
import type { Source, Table } from "./source";
import type { Spool } from "./spool";

/** Users in one transaction. */
export const BATCH_SIZE = 500;

/** A row, with the position of its user and the name of its table. */
export type Entry = [user: number, table: string, row: RawRow];

export type Gathered = {
  userCount: number;
  repeatedEmails: Set<string>;
  /** The columns of the users table that neither the format nor `--column` reads. */
  unreadColumns: string[];
  /** The rows of each shared table, by `idKey`. */
  shared: Map<Table, Map<string, RawRow>>;
};

export type Run = {
  format: Format;
  source: Source;
  options: ImportOptions;
  report: Report;
  spool: Spool<Entry>;
  /** `total` is unknown while a table is read. */
  progress(stage: string, done: number, total?: number): void;
};

/** SQL Server writes a GUID in capitals or not, by the column's type. */
export function idKey(id = ""): string {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(id) ? id.toLowerCase() : id;
}

/** Reads every table once, and sorts the rows into batches of users. So a broken file is found before any write. */
export async function gather(run: Run): Promise<Gathered> {
  const { format, report, spool } = run;
  const names = findTables(run);
  const unread = new Map<Table, string[]>();
  const rowsOf = (table: Table) => readTable(run, table, names.get(table), unread);
  const keep = (user: number, table: Table, row: RawRow) =>
    spool.add(Math.floor(user / BATCH_SIZE), [user, table.name, row]);

  const positions = new Map<string, number>();
  const emailHolders = new Map<string, number>();
  const repeatedEmails = new Set<string>();
  let userCount = 0;
  for await (const row of rowsOf(format.users)) {
    const id = idKey(row.cells.id);
    const position = positions.get(id) ?? userCount++;
    if (id) positions.set(id, position);
    for (const other of otherIds(format, row)) if (!positions.has(other)) positions.set(other, position);
    keep(position, format.users, row);

    const email = parseEmailAddress(row.cells.email);
    if (!email) continue;
    if ((emailHolders.get(email) ?? position) !== position) repeatedEmails.add(email);
    emailHolders.set(email, position);
  }

  for (const table of format.owned) {
    let above: number[] = [];
    for await (const row of rowsOf(table)) {
      // In a row whose values have slipped, any of them may be the user's id.
      const ids = row.fault ? Object.values(row.cells) : [row.cells.userid];
      const owners = ids.flatMap((id) => positions.get(idKey(id)) ?? []);
      for (const owner of new Set(owners)) keep(owner, table, row);
      if (owners.length > 0 || !row.fault) above = owners;
      if (owners.length > 0) continue;
      if (above[0] !== undefined && !row.standsAlone) keep(above[0], table, asRest(row));
      else report.problem(row.place, row.fault ?? "UserId names no user of the export.");
    }
  }

  const shared: Gathered["shared"] = new Map();
  for (const table of format.shared ?? []) {
    const byId = new Map<string, RawRow>();
    for await (const row of rowsOf(table)) {
      const earlier = byId.get(idKey(row.cells.id));
      if (row.fault || !row.cells.id) report.problem(row.place, row.fault ?? "Id is empty.");
      else byId.set(idKey(row.cells.id), earlier && differ(earlier, row) ? withSameId(row, earlier) : (earlier ?? row));
    }
    shared.set(table, byId);
  }

  for (const { table, reason } of format.leftBehind ?? []) {
    for await (const row of rowsOf(table)) report.note(row.place, reason);
  }
  return { userCount, repeatedEmails, unreadColumns: unread.get(format.users) ?? [], shared };
}

function otherIds(format: Format, row: RawRow): string[] {
  try {
    return format.otherIds?.(new Row(row)) ?? [];
  } catch (error) {
    // It is reported when the user is read.
    if (error instanceof RowError) return [];
    throw error;
  }
}

function asRest(row: RawRow): RawRow {
  return { ...row, fault: `${row.fault} It may be the rest of the row above: put quotes around a line break.` };
}

export function differ(one: RawRow, other: RawRow): boolean {
  return JSON.stringify(one.cells) !== JSON.stringify(other.cells);
}

/** Other tables name only the id, so neither row can be trusted. */
export function withSameId(row: RawRow, earlier: RawRow): RawRow {
  return { ...row, fault: `The same Id stands at ${earlier.place}, with other values.` };
}

async function* readTable(run: Run, table: Table, name: string | undefined, unread: Map<Table, string[]>) {
  if (!name) return;
  const columns: string[] = [];
  let count = 0;
  for await (const row of run.source.read(name, table, (column) => columns.push(column))) {
    if (count++ % 1_000 === 0) run.progress(`Reading ${name}`, count - 1);
    yield table.adapt && !row.fault ? { ...row, cells: table.adapt(row.cells) } : row;
  }
  if (count === 0 && table === run.format.users) throw new Error(`${name} has no rows.`);
  if (run.format.leftBehind?.some((each) => each.table === table)) return;
  if (count > 0) unread.set(table, checkColumns(run, table, name, columns));
  else run.report.note(name, "The table is empty.");
}
