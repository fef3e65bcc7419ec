import { differ, type Entry, idKey, SHARES_EMAIL, withSameId } from "./gather";
import type { Context, Person, UserRows } from "./person";
import { addMappedColumns } from "./profile";
import type { Tables } from "./read-tables";
import { checkUnreadColumns } from "./restrictions";
import { type RawRow, Row, RowError } from "./row";
import type { Run } from "./run";

/** A person, with what the owner should hear if they are imported. */
export type Candidate = { person: Person; notes: [place: string, text: string][] };

/** Turns one batch of rows into people. A user with any bad row is reported and left out whole. */
export function readPeople(run: Run, tables: Tables, entries: Entry[]): Candidate[] {
  const byUser = new Map<number, Entry[]>();
  for (const entry of entries) {
    const own = byUser.get(entry[0]) ?? [];
    own.push(entry);
    byUser.set(entry[0], own);
  }

  return [...byUser.values()].flatMap((own) => {
    // Each cause once, with the first place that has it.
    const problems = new Map<string, string>();
    const problem: Context["problem"] = (place, text) => void problems.set(text, problems.get(text) ?? place);
    try {
      const candidate = readPerson(run, tables, own, problem);
      if (problems.size === 0) return candidate;
    } catch (error) {
      if (!(error instanceof RowError)) throw error;
      problem(error.place, error.message);
    }
    for (const [text, place] of problems) run.report.problem(place, text);
    run.report.users.refused++;
    return [];
  });
}

function readPerson(
  { format, options }: Run,
  { unreadColumns, doubts }: Tables,
  entries: Entry[],
  problem: Context["problem"],
): Candidate {
  const toRow = (raw: RawRow) => new Row(raw, options.dateOrder);
  const rawRows = (name: string) => entries.filter(([, table]) => table === name).map(([, , row]) => row);
  const user = rawRows(format.users.name).reduce((first, row) => (differ(first, row) ? withSameId(row, first) : first));
  const rows: UserRows = {
    user: toRow(user),
    of: (table) => rawRows(table.name).map(toRow),
    find(table, id) {
      const raw = rawRows(table.name).find(({ cells }) => idKey(cells.id) === idKey(id));
      return raw && toRow(raw);
    },
  };

  const notes: Candidate["notes"] = [];
  const context: Context = { options, problem, note: (place, text) => void notes.push([place, text]) };
  for (const doubt of doubts) problem(user.place, doubt);
  const person = format.toPerson(rows, context);
  addMappedColumns(person, rows.user, context);
  checkUnreadColumns(person, rows.user, unreadColumns, context);
  const { givenName, familyName } = person.profile;
  person.profile.name ??= [givenName, familyName].join(" ").trim() || format.fallbackName?.(rows.user, context);

  if (options.trustEmails) person.emailVerified ??= new Date();
  if (person.email && rawRows(SHARES_EMAIL).length > 0) {
    person.emailVerified = undefined;
    context.note(person.place, "Another user of the export has the same address, so it is only a hint.");
  } else if (person.passwordHash && !person.emailVerified) {
    // Nobody signs in by a hint, and this is what they have always typed.
    person.userName ??= person.email;
  }
  if (!person.passwordHash && person.logins.length + person.passkeys.length === 0) {
    context.note(person.place, "The user has no password, login or passkey to sign in with.");
  }
  return { person, notes };
}
