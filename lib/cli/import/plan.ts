import type { Account, Authenticator, User } from "#prisma-client";
import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { avoidTakenSlugs } from "./memberships";
import { newParts } from "./parts";
import type { Person } from "./person";
import type { Candidate } from "./read-people";

/** What becomes of one user. `person` holds only what is to be written. */
export type Step = Candidate &
  (
    | { kind: "new" | "extended"; parts: string[] }
    | { kind: "unchanged" | "deleted" }
    | { kind: "refused"; place: string; cause: string }
  );

/** What no two users may share, each with the id of its user. */
export type Holders = Map<string, string>;

const keyOf = {
  userName: (name: string) => `user name ${name}`,
  email: (email: string) => `address ${email}`,
  login: (provider: string, subject: string) => `login ${provider} ${subject}`,
  passkey: (id: string) => `passkey ${id}`,
};

/** Checks a batch against the database, and writes nothing. `taken` has what a dry run's earlier batches took. */
export async function plan(
  tx: Transaction,
  source: string,
  batch: Candidate[],
  taken: Holders = new Map(),
): Promise<Step[]> {
  const people = batch.map(({ person }) => person);
  const ids = people.map(({ id }) => id);
  const imported = await tx.$queryRaw<{ userId: string; parts: string[] }[]>`
    SELECT "userId", parts FROM ${table("ImportedUser")} WHERE source = ${source} AND "userId" = ANY(${ids})`;
  const knownParts = new Map(imported.map(({ userId, parts }) => [userId, parts]));
  const found = await tx.$queryRaw<{ id: string; hasPassword: boolean; hasApp: boolean }[]>`
    SELECT id,
      EXISTS (SELECT FROM ${table("Password")} WHERE "userId" = id) AS "hasPassword",
      EXISTS (SELECT FROM ${table("AuthenticatorApp")} WHERE "userId" = id) AS "hasApp"
    FROM ${table("User")} WHERE id = ANY(${ids})`;
  const users = new Map(found.map((user) => [user.id, user]));
  const holders = await findHolders(tx, people);
  await avoidTakenSlugs(tx, batch);

  return batch.map((candidate): Step => {
    const { id } = candidate.person;
    const [known, user] = [knownParts.get(id), users.get(id)];
    const refuse = (place: string, cause: string): Step => ({ ...candidate, kind: "refused", place, cause });
    if (known && !user) return { ...candidate, kind: "deleted" };
    if (user && !known) return refuse(candidate.person.place, "A user who did not come from this import has this Id.");

    const { person, parts } = newParts(candidate.person, known ?? []);
    if (known && parts.length === 0) return { ...candidate, kind: "unchanged" };

    const keys = uniqueKeys(person, !known);
    for (const { key, place, what } of keys) {
      const holder = holders.get(key) ?? taken.get(key) ?? id;
      if (holder !== id) return refuse(place, `${what} already belongs to the user ${holder}.`);
    }
    for (const { key } of keys) taken.set(key, id);

    // What the user has set up here meanwhile stays as it is.
    if (user?.hasPassword) person.passwordHash = undefined;
    if (user?.hasApp) person.authenticatorApp = undefined;
    person.logins = person.logins.filter(({ provider, subject }) => !holders.has(keyOf.login(provider, subject)));
    person.passkeys = person.passkeys.filter((each) => !holders.has(keyOf.passkey(each.id.toString("base64url"))));
    return { ...candidate, person, kind: known ? "extended" : "new", parts: [...(known ?? []), ...parts] };
  });
}

/** Every key of `Holders` that this batch may take. */
export function keysOf(batch: Candidate[]): string[] {
  return batch.flatMap(({ person }) => uniqueKeys(person, true).map(({ key }) => key));
}

function uniqueKeys({ place, userName, email, emailVerified, logins, passkeys }: Person, isNew: boolean) {
  return [
    ...(isNew && email && emailVerified ? [{ key: keyOf.email(email), place, what: "The address" }] : []),
    ...(isNew && userName ? [{ key: keyOf.userName(userName), place, what: "The user name" }] : []),
    ...logins.map(({ place, provider, subject }) => ({
      key: keyOf.login(provider, subject),
      place,
      what: "The login",
    })),
    ...passkeys.map(({ place, id }) => ({ key: keyOf.passkey(id.toString("base64url")), place, what: "The passkey" })),
  ];
}

async function findHolders(tx: Transaction, people: Person[]): Promise<Holders> {
  const logins = people.flatMap((person) => person.logins);
  const credentialIds = people.flatMap((person) => person.passkeys.map(({ id }) => id.toString("base64url")));
  const users = await tx.$queryRaw<Pick<User, "id" | "email" | "userName">[]>`
    SELECT id, email, "userName" FROM ${table("User")}
    WHERE email = ANY(${people.flatMap(({ email }) => email ?? [])})
      OR "userName" = ANY(${people.flatMap(({ userName }) => userName ?? [])})`;
  const accounts = await tx.$queryRaw<Pick<Account, "userId" | "provider" | "providerAccountId">[]>`
    SELECT "userId", provider, "providerAccountId" FROM ${table("Account")}
    WHERE provider = ANY(${[...new Set(logins.map(({ provider }) => provider))]})
      AND "providerAccountId" = ANY(${logins.map(({ subject }) => subject)})`;
  const passkeys = await tx.$queryRaw<Pick<Authenticator, "userId" | "credentialID">[]>`
    SELECT "userId", "credentialID" FROM ${table("Authenticator")} WHERE "credentialID" = ANY(${credentialIds})`;

  const holders: Holders = new Map();
  for (const { id, email, userName } of users) {
    if (email) holders.set(keyOf.email(email), id);
    if (userName) holders.set(keyOf.userName(userName), id);
  }
  for (const each of accounts) holders.set(keyOf.login(each.provider, each.providerAccountId), each.userId);
  for (const each of passkeys) holders.set(keyOf.passkey(each.credentialID), each.userId);
  return holders;
}
