import { parseEmailAddress } from "@/lib/mail/address";
import { asPicture, MAX_NAME_LENGTH } from "@/lib/providers/oauth/identity";
import { appClaimProblem } from "@/lib/sessions/claims/app-claims";
import { readHash } from "./credentials";
import type { Claim, Context, ImportOptions, Person } from "./person";
import { addLock, lockReaders } from "./restrictions";
import { plainName, type Row } from "./row";
import { isNamedLikeSecret, mayBeSecret } from "./secrets";

const NAME_FIELDS = ["name", "givenName", "familyName"] as const;
const FIELDS = [...NAME_FIELDS, "image", "createdAt", ...lockReaders.keys(), "password", "secondFactor", "nothing"];

/** What the users tables of all formats share: the id and the address. */
export function startPerson(user: Row, { note }: Context): Person {
  const id = user.id("Id");
  if (!/^\w[\w.:@|-]*$/.test(id)) user.fail("Id may hold only letters, digits and _ - . : @ |, as it stands in URLs.");
  const email = parseEmailAddress(user.text("Email"));
  if (user.text("Email") && !email)
    note(user.place, "Email is not an address that can be used here, and is left behind.");
  return {
    place: user.place,
    id,
    email,
    profile: {},
    roles: [],
    claims: [],
    logins: [],
    passkeys: [],
    memberships: [],
  };
}

export function readName(row: Row, column: string, { note }: Context): string | undefined {
  const name = row.text(column)?.replace(/[\s\p{Cc}]+/gu, " ");
  if (name && name.length > MAX_NAME_LENGTH) note(row.place, `A name is cut to ${MAX_NAME_LENGTH} characters.`);
  return name?.slice(0, MAX_NAME_LENGTH).toWellFormed();
}

export function readPicture(row: Row, column: string, { note }: Context): string | undefined {
  const url = asPicture(row.text(column));
  if (row.text(column) && !url) note(row.place, `${column} is not an https URL, and is left behind.`);
  return url;
}

export function isMapped(column: string, { columns = {} }: ImportOptions): boolean {
  return Object.keys(columns).some((name) => plainName(name) === plainName(column));
}

export function checkMappedColumns({ columns = {} }: ImportOptions): void {
  for (const [column, target] of Object.entries(columns)) {
    if (
      isNamedLikeSecret(column) &&
      !["nothing", "password", "secondFactor"].includes(target) &&
      !lockReaders.has(target)
    ) {
      throw new Error(`--column cannot keep ${column}: it is named like a secret, and would reach the browser.`);
    }
    if (FIELDS.includes(target)) continue;
    const problem = target.startsWith("claim:")
      ? appClaimProblem(target.slice("claim:".length), "")
      : `Write claim:<name>, or one of ${FIELDS.join(", ")}.`;
    if (problem) throw new Error(`--column cannot keep ${column} as "${target}". ${problem}`);
  }
}

/** Applies `--column`. */
export function addMappedColumns(person: Person, user: Row, context: Context): void {
  for (const [column, target] of Object.entries(context.options.columns ?? {})) {
    if (target === "nothing") continue;
    if (target === "secondFactor") {
      person.needsSecondFactor ||= user.boolean(column);
      continue;
    }
    if (target === "password") {
      person.passwordHash = readHash(user, column, context);
      continue;
    }
    const readLock = lockReaders.get(target);
    if (readLock) {
      addLock(person, readLock(user, column));
      continue;
    }
    const value = user.text(column);
    const nameField = NAME_FIELDS.find((field) => field === target);
    if (value === undefined) continue;
    if (target !== "createdAt" && mayBeSecret(column, value)) {
      context.note(user.place, `${column} is left behind: it looks like a secret.`);
    } else if (nameField) person.profile[nameField] = readName(user, column, context);
    else if (target === "image") person.profile.image = readPicture(user, column, context);
    else if (target === "createdAt") person.profile.createdAt = user.time(column);
    else addAppClaim(person, user.place, { name: target.replace(/^claim:/, ""), value }, context);
  }
}

/** It replaces an earlier claim of the same name. */
export function addAppClaim(person: Person, place: string, claim: Claim, { note }: Context): void {
  const problem = appClaimProblem(claim.name, claim.value);
  if (problem) note(place, `The claim "${claim.name}" is left behind. ${problem}`);
  else person.claims = [...person.claims.filter(({ name }) => name !== claim.name), claim];
}
