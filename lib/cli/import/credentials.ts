import { type HashKind, hashProblem, IMPORTED_PREFIX } from "@/lib/sign-in/passwords/imported-hash";
import type { Context, Person } from "./person";
import type { Row } from "./row";

/** The kinds whose text says how they were made. */
export const SELF_DESCRIBING: HashKind[] = ["bcrypt", "argon2", "firebase"];

/** A hash that cannot be checked is left behind, and its user comes without a password. */
export function readHash(row: Row, column: string, { note }: Context, among = SELF_DESCRIBING): string | undefined {
  const hash = row.text(column);
  if (!hash) return undefined;
  const problem = hashProblem(hash, among);
  if (!problem) return IMPORTED_PREFIX + hash;
  note(row.place, `The column ${column} is left behind: it ${problem}.`);
}

export function readAuthenticatorKey(row: Row, column: string): string {
  const key = row.required(column).toUpperCase().replace(/=+$/, "");
  return /^[A-Z2-7]{16,128}$/.test(key) ? key : row.fail("The authenticator key is not base32.");
}

/** For a user who had a second factor. Call it once their authenticator app has been read. */
export function keepProtected(person: Person, { note }: Context): void {
  if (person.authenticatorApp) return;
  person.needsSecondFactor = true;
  note(person.place, "The second factor cannot come along. The user must prove their mailbox and set up another.");
}
