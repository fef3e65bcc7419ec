import { keepProtected, readHash } from "./credentials";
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
  important: ["email", "email_verified", "identities", "blocked", "multifactor"],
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

/** Each as `<provider>|<id there>`. The first is the user's own id, and the others were linked to it. */
function identitiesOf(user: Row): string[] {
  const linked = nestedRows(user, "identities").map((row) => `${row.key("provider")}|${row.id("user_id")}`);
  return [...new Set([user.key("Id"), ...linked])];
}

/** A bulk export of users, and the file of password hashes that Auth0's support sends. */
export const auth0: Format = {
  name: "auth0",
  users,
  owned: [passwords],
  schemes: { "google-oauth2": "google", windowslive: "microsoft", waad: "microsoft", twitter: "x" },
  caution: "Bans and second factors come along only if the export was asked for the fields blocked and multifactor.",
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
    if (/\w/.test(user.text("multifactor") ?? user.text("multifactor[0]") ?? "")) keepProtected(person, context);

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
