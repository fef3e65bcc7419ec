// Apps ban users through columns of their own. Only the owner knows what one means, so none is acted on unasked.
import { keepProtected } from "./credentials";
import type { Context, Person } from "./person";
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
/** `trialExpiresAt`, `notificationsDisabled`, `unlockedBadges`: about something other than the user's access. */
const harmless =
  /(token|code|otp|link|trial|subscription|plan|premium|card|session|invite)\w*(expir|until)|notification|newsletter|marketing|^unlocked(?!at|$)|^blocked(users|ids)|(?<!ac)count$/;
/** `isTwoFactorEnabled`, `mfa_enabled`. */
const marksSecondFactor = /^(is|has|uses?)?(twofactor|2fa|mfa|totp)(auth|authentication)?(enabled|active|required)?$/;

const isEmptyOrFalse = (value = "0") => /^(0|f|false|n|no)$/i.test(value);
const saysActive = (value = "") => /^(active|enabled|approved)$/i.test(value);
const isTrueOrTime = (value = "") => /^(1|t|true|y|yes)$/i.test(value) || parseTime(value) !== "invalid";

/** Judged by the column's name. False if this user's value plainly leaves them free. */
function mayRestrict(user: Row, column: string): boolean {
  const name = plainName(column);
  if (harmless.test(name)) return false;
  if (forbids.test(name)) return !isEmptyOrFalse(user.text(column));
  if (permits.test(name)) return !isTrueOrTime(user.text(column));
  return describes.test(name) && !saysActive(user.text(column));
}

/** Keeps a user from arriving with more access, or less protection, than they had. */
export function checkUnreadColumns(person: Person, user: Row, columns: string[], context: Context): void {
  for (const column of columns) {
    if (marksSecondFactor.test(plainName(column))) {
      if (!isEmptyOrFalse(user.text(column))) keepProtected(person, context);
    } else if (mayRestrict(user, column)) {
      context.problem(
        user.place,
        `The column ${column} may restrict this user. Say what it means with --column "${column}=locked", or with lockedUntil, active or nothing.`,
      );
    }
  }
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

export function addBan(person: Person, isBanned: boolean | undefined, end = new Date(LAST)): void {
  if (isBanned) addLock(person, end);
}

/** Of several locks the longest holds, and one that is over is none. */
export function addLock(person: Person, end: Date | undefined): void {
  if (end && end > (person.lockedUntil ?? new Date())) person.lockedUntil = end;
}
