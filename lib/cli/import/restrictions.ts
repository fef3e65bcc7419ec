// Apps ban users through columns of their own. Only the owner knows what one means, so none is acted on unasked.
import type { Person } from "./person";
import { plainName, type Row } from "./row";
import { LAST, parseTime } from "./time";

/** `IsBanned`, `DeletedAt`: a user is in good standing while it is empty or false. */
const forbids =
  /(?<!c)lock|bann(ed|ing)|^(is|user|account)*ban(?!k|d|ner)|blacklist|suspen|disabl|deactiv|inactiv|delet|remov|archiv|closed|frozen|revok|terminat|restrict|expir|(valid|active)(until|to$)|must(change|reset)/;
/** `IsActive`, `ApprovedAt`: while it is true, or has a time. */
const permits =
  /^(is|user|account|login|signin|can|allow)*(active|activated|enabled|approved|allowed|(?<=can|allow)(login|signin))(at|on|date|flag)?$/;
/** `Status`: while it says so in a word. A number could mean anything. */
const describes = /^(user|account|approval)?status(id|code)?$|^(user|account)state$/;

const isEmptyOrFalse = (value = "0") => /^(0|f|false|n|no)$/i.test(value);
const saysActive = (value = "") => /^(active|enabled|approved)$/i.test(value);
const isTrueOrTime = (value = "") => /^(1|t|true|y|yes)$/i.test(value) || parseTime(value) !== "invalid";

/** Judged by the column's name. False if this user's value plainly leaves them free. */
function mayRestrict(user: Row, column: string): boolean {
  const name = plainName(column);
  if (forbids.test(name)) return !isEmptyOrFalse(user.text(column));
  if (permits.test(name)) return !isTrueOrTime(user.text(column));
  return describes.test(name) && !saysActive(user.text(column));
}

/** Keeps out a user who would otherwise arrive with more access than they had. */
export function checkUnreadColumns(user: Row, columns: string[]): void {
  const column = columns.find((column) => mayRestrict(user, column));
  if (!column) return;
  user.fail(
    `The column ${column} may restrict this user. Say what it means with --column "${column}=locked", or with lockedUntil, active or nothing.`,
  );
}

/** The meanings that `--column` can give such a column. Each reads the end of the user's lock, if they have one. */
export const lockReaders = new Map<string, (user: Row, column: string) => Date | undefined>([
  ["locked", (user, column) => (isEmptyOrFalse(user.text(column)) ? undefined : new Date(LAST))],
  ["lockedUntil", (user, column) => user.time(column)],
  [
    "active",
    (user, column) => ([isTrueOrTime, saysActive].some((is) => is(user.text(column))) ? undefined : new Date(LAST)),
  ],
]);

/** Of several locks the longest holds, and one that is over is none. */
export function addLock(person: Person, end: Date | undefined): void {
  if (end && end > (person.lockedUntil ?? new Date())) person.lockedUntil = end;
}
