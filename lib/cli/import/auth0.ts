import { keepProtected, readAuthenticatorKey, readHash } from "./credentials";
import { readLogin } from "./login";
import { nestedRows } from "./nested";
import type { Format } from "./person";
import { readName, readPicture, startPerson } from "./profile";
import { addBan } from "./restrictions";
import type { Row } from "./row";
import type { Table } from "./source";

const users: Table = {
  name: "users",
  aliases: [],
  required: ["user_id"],
  important: ["email", "email_verified", "identities"],
  protections: [
    { column: "blocked", says: "is banned", remedy: "Export again with that field." },
    {
      column: "multifactor",
      // A CSV export can hold only single values of a list.
      header: "multifactor[0]",
      says: "has a second factor",
      remedy: "Export again with that field, or for CSV with multifactor[0].",
    },
  ],
  optional: ["username", "name", "given_name", "family_name", "picture", "created_at", "updated_at"],
  adapt(written) {
    // Its CSV files have an apostrophe before each text, so that no spreadsheet takes one for a formula.
    const cells = written.userid?.startsWith("'")
      ? Object.fromEntries(
          Object.entries(written).map(([name, value]) => [name, value?.replace(/^'/, "") || undefined]),
        )
      : written;
    return { ...cells, id: cells.userid };
  },
};
const passwords: Table = {
  name: "passwords",
  aliases: ["password_hashes"],
  required: ["passwordHash"],
  optional: "any",
  // `_id` is `{"$oid": "…"}`.
  adapt: (cells) => ({ ...cells, userid: `auth0|${cells.altid ?? cells.id?.replace(/^\{.*"(\w+)"\s*\}$/, "$1")}` }),
};
const factors: Table = {
  name: "mfa",
  aliases: ["mfa_secrets"],
  required: ["user_id", "type"],
  optional: "any",
  isRare: true,
};

/** Each as `<provider>|<id there>`. The first is the user's own id, and the others were linked to it. */
function identitiesOf(user: Row): string[] {
  const linked = nestedRows(user, "identities").map((row) => `${row.key("provider")}|${row.id("user_id")}`);
  return [...new Set([user.key("Id"), ...linked])];
}

/** A bulk export of users, and the files of password hashes and of second factors that Auth0's support sends. */
export const auth0: Format = {
  name: "auth0",
  users,
  owned: [passwords, factors],
  schemes: { "google-oauth2": "google", windowslive: "microsoft", waad: "microsoft", twitter: "x" },
  otherIds: identitiesOf,

  toPerson({ user, of }, context) {
    const person = startPerson(user, context);
    if (user.boolean("email_verified")) person.emailVerified = new Date();
    person.userName = user.text("username") && user.key("username").toLowerCase();
    person.profile = {
      // A user who gave no name has their email address there.
      name: user.text("name") === user.text("email") ? undefined : readName(user, "name", context),
      givenName: readName(user, "given_name", context),
      familyName: readName(user, "family_name", context),
      image: readPicture(user, "picture", context),
      createdAt: user.time("created_at"),
    };
    addBan(person, user.boolean("blocked"));

    // Auth0 counts every verified email address as a factor, and keeps a recovery code only as a hash.
    const inUse = of(factors).filter((row) => !["email", "recovery-code"].includes(row.required("type").toLowerCase()));
    const [app, anotherApp] = inUse.filter((row) => row.text("otp_secret"));
    if (app) person.authenticatorApp = { secret: readAuthenticatorKey(app, "otp_secret"), recoveryCodes: [] };
    if (anotherApp) context.note(anotherApp.place, "Only the user's first authenticator app comes along.");
    const isListed = ["multifactor", "multifactor[0]"].some((column) => /\w/.test(user.text(column) ?? ""));
    if (isListed || inUse.length > 0) keepProtected(person, context);

    const [password, another] = of(passwords);
    person.passwordHash = password && readHash(password, "passwordHash", context);
    if (another) context.note(another.place, "Only the user's first password comes along.");

    person.logins = identitiesOf(user).flatMap((identity) => {
      // A connection of the owner's own has its name after the protocol.
      const [scheme = "", ...key] = identity.replace(/^(oauth2|oidc|samlp)\|/, "").split("|");
      if (["auth0", "email", "sms"].includes(scheme) || key.length === 0) return [];
      return readLogin(user, { scheme, key: key.join("|") }, context) ?? [];
    });
    return person;
  },
};
