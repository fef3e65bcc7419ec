import { checkColumns, findTables } from "./find-tables";
import { plainName, type RawRow } from "./row";
import type { Run } from "./run";
import type { Source, Table } from "./source";
import type { Spool } from "./spool";

const PAGE_SIZE = 1_000;

export type Tables = {
  /** A table's rows in their order, a page at a time. */
  pagesOf(table: Table): Iterable<RawRow[]>;
  /** The columns of the users table that neither the format nor `--column` reads. */
  unreadColumns: string[];
  /** What the owner must settle before anybody is imported. */
  doubts: string[];
};

/** Copies every table into `spool`. So a broken file is found before any write, and a database is soon let go. */
export async function readTables(run: Run, source: Source, spool: Spool<RawRow>): Promise<Tables> {
  const { format, report } = run;
  const extents = new Map<Table, { name: string; firstPage: number; count: number }>();
  const doubts: string[] = [];
  let unreadColumns: string[] = [];
  let firstPage = 0;

  for (const [table, name] of findTables(run, source)) {
    const reason = format.leftBehind?.find((each) => each.table === table)?.reason;
    const columns: string[] = [];
    let unseen = table.protections ?? [];
    let count = 0;
    for await (const read of source.read(name, table, (column) => columns.push(column))) {
      if (count % PAGE_SIZE === 0) run.progress(`Reading ${name}`, count);
      const row = table.adapt && !read.fault ? { ...read, cells: table.adapt(read.cells) } : read;
      if (reason) report.note(row.place, reason);
      else spool.add(firstPage + Math.floor(count / PAGE_SIZE), row);
      unseen = unseen.filter(({ column }) => !row.cells[plainName(column)]);
      count++;
    }
    if (reason) continue;
    if (count === 0 && table === format.users) throw new Error(`${name} has no rows.`);
    doubts.push(...doubtsAbout(run, name, columns, unseen));
    if (count === 0) {
      report.note(name, "The table is empty.");
      continue;
    }
    const unread = checkColumns(run, table, name, columns);
    if (table === format.users) unreadColumns = unread;
    extents.set(table, { name, firstPage, count });
    firstPage += Math.ceil(count / PAGE_SIZE);
  }

  function* pagesOf(table: Table) {
    const extent = extents.get(table);
    for (let done = 0; extent && done < extent.count; done += PAGE_SIZE) {
      run.progress(`Sorting ${extent.name}`, done, extent.count);
      yield spool.read(extent.firstPage + done / PAGE_SIZE);
    }
  }
  return { pagesOf, unreadColumns, doubts };
}

/** JSON leaves out what a user lacks. So a field that nobody has looks just like one that was not exported. */
function doubtsAbout({ options }: Run, name: string, columns: string[], unseen: Table["protections"] = []): string[] {
  const has = (names: string[] = [], wanted: string) => names.map(plainName).includes(plainName(wanted));
  return unseen
    .filter(({ column, header = column, formerly = header }) => !has(columns, header) && !has(columns, formerly))
    .filter(({ column }) => !has(options.nobodyHas, column))
    .map(
      ({ column, says, remedy }) =>
        `No row of ${name} has ${column}, which says who ${says}. ${remedy} If you know that nobody has it, pass --nobody-has ${column}.`,
    );
}
