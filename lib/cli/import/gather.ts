import { parseEmailAddress } from "@/lib/mail/address";
import type { Format } from "./person";
import type { Tables } from "./read-tables";
import { plainName, type RawRow, Row, RowError } from "./row";
import type { Run } from "./run";
import { type Scratch, withScratch } from "./scratch";
import type { Table } from "./source";
import type { Spool } from "./spool";

/** Users in one transaction. */
export const BATCH_SIZE = 500;

/** A row, with the position of its user and the name of its table. */
export type Entry = [user: number, table: string, row: RawRow];

/** In place of a table's name, it marks a user whose email address another has too. */
export const SHARES_EMAIL = "shares email";

type Sorting = Run & Tables & { scratch: Scratch; keep(user: number, table: string, row: RawRow): void };

/** SQL Server writes a GUID in capitals or not, by the column's type. */
export function idKey(id = ""): string {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(id) ? id.toLowerCase() : id;
}

const userKey = (id?: string) => `id ${idKey(id)}`;
const sharedKey = (table: Table, id?: string) => `${table.name} ${idKey(id)}`;

/** Sorts the rows of all tables into batches of users, and gives the number of users. */
export function gather(run: Run, tables: Tables, batches: Spool<Entry>): Promise<number> {
  const keep: Sorting["keep"] = (...entry) => batches.add(Math.floor(entry[0] / BATCH_SIZE), entry);
  return withScratch(async (scratch) => {
    const sorting = { ...run, ...tables, scratch, keep };
    const userCount = await sortUsers(sorting);
    for (const table of run.format.shared ?? []) await rememberShared(sorting, table);
    for (const table of run.format.owned) await sortOwned(sorting, table);
    return userCount;
  });
}

async function sortUsers({ format, pagesOf, scratch, keep }: Sorting): Promise<number> {
  let userCount = 0;
  for (const page of pagesOf(format.users)) {
    const users = page.map((row) => {
      const email = parseEmailAddress(row.cells.email);
      const others = otherIds(format, row).map(userKey);
      return { row, id: userKey(row.cells.id), others, email: email && `email ${email}` };
    });
    const keys = users.flatMap(({ id, others, email }) => [id, ...others, ...(email ? [email] : [])]);
    await scratch.change(keys, (positions: Map<string, number>) => {
      for (const { row, id, others, email } of users) {
        const position = positions.get(id) ?? userCount++;
        if (row.cells.id) positions.set(id, position);
        for (const other of others) if (!positions.has(other)) positions.set(other, position);
        keep(position, format.users.name, row);

        if (!email) continue;
        const holder = positions.get(email) ?? position;
        positions.set(email, position);
        if (holder === position) continue;
        for (const user of [holder, position]) keep(user, SHARES_EMAIL, { place: row.place, cells: {} });
      }
    });
  }
  return userCount;
}

async function rememberShared({ report, pagesOf, scratch }: Sorting, table: Table): Promise<void> {
  for (const page of pagesOf(table)) {
    const keys = page.map(({ cells }) => sharedKey(table, cells.id));
    await scratch.change(keys, (rows: Map<string, RawRow>) => {
      for (const row of page) {
        const key = sharedKey(table, row.cells.id);
        const earlier = rows.get(key);
        if (row.fault || !row.cells.id) report.problem(row.place, row.fault ?? "Id is empty.");
        else rows.set(key, earlier && differ(earlier, row) ? withSameId(row, earlier) : (earlier ?? row));
      }
    });
  }
}

async function sortOwned({ report, pagesOf, scratch, keep }: Sorting, table: Table): Promise<void> {
  // In a row whose values have slipped, any of them may be the user's id.
  const ownerKeys = ({ cells, fault }: RawRow) => (fault ? Object.values(cells) : [cells.userid]).map(userKey);
  const { refersTo } = table;
  const referredKey = ({ cells }: RawRow) => refersTo && sharedKey(refersTo.table, cells[plainName(refersTo.column)]);

  let above: number[] = [];
  for (const page of pagesOf(table)) {
    const positions = await scratch.get<number>(page.flatMap(ownerKeys));
    const shared = refersTo && (await scratch.get<RawRow>(page.flatMap((row) => referredKey(row) ?? [])));
    for (const row of page) {
      const owners = ownerKeys(row).flatMap((key) => positions.get(key) ?? []);
      const referred = shared?.get(referredKey(row) ?? "");
      for (const owner of new Set(owners)) {
        keep(owner, table.name, row);
        if (refersTo && referred) keep(owner, refersTo.table.name, referred);
      }
      if (owners.length > 0 || !row.fault) above = owners;
      if (owners.length > 0) continue;
      if (above[0] !== undefined && !row.standsAlone) keep(above[0], table.name, asRest(row));
      else report.problem(row.place, row.fault ?? "UserId names no user of the export.");
    }
  }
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
