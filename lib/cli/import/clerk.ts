import { keepProtected, readAuthenticatorKey, readHash } from "./credentials";
import { readLogin } from "./login";
import { addClaimsOf, nestedRow, nestedRows } from "./nested";
import type { Format } from "./person";
import { readName, readPicture, startPerson } from "./profile";
import { addBan } from "./restrictions";
import type { Table } from "./source";

const users: Table = {
  name: "users",
  aliases: [],
  required: ["id", "primary_email_address"],
  important: ["verified_email_addresses", "password_digest", "totp_secret"],
  optional: [
    ...["first_name", "last_name", "username", "unverified_email_addresses", "password_hasher", "created_at"],
    ...["verified_phone_numbers", "unverified_phone_numbers"],
  ],
  adapt: (cells) => ({ ...cells, email: cells.primaryemailaddress }),
};
const details: Table = {
  name: "api_users",
  aliases: [],
  required: ["id"],
  optional: "any",
  neededFor: "Clerk's CSV file lacks bans, second factors by SMS and providers, so save its API's list of users too.",
  protections: [
    { column: "banned", says: "is banned", remedy: "Save each user as the API gives them." },
    { column: "two_factor_enabled", says: "has a second factor", remedy: "Save each user as the API gives them." },
  ],
  adapt: (cells) => ({ ...cells, userid: cells.id }),
};

/** The dashboard's CSV file, which has the secrets, and the Backend API's list of users, which has the rest. */
export const clerk: Format = {
  name: "clerk",
  users,
  owned: [details],
  schemes: { linkedin_oidc: "linkedin", twitter: "x" },

  toPerson({ user, of }, context) {
    const person = startPerson(user, context);
    const more = of(details).at(-1) ?? user.fail(`${details.name} lacks this user, who may be banned. Save it again.`);
    const verified = user
      .text("verified_email_addresses")
      ?.toLowerCase()
      .split(/\s*[|,]\s*/);
    if (verified?.includes(user.text("Email")?.toLowerCase() ?? "")) person.emailVerified = new Date();
    person.userName = user.text("username") && user.key("username").toLowerCase();
    person.profile = {
      givenName: readName(user, "first_name", context),
      familyName: readName(user, "last_name", context),
      image: more.boolean("has_image") ? readPicture(more, "image_url", context) : undefined,
      createdAt: more.time("created_at"),
    };
    addBan(person, more.boolean("banned"));
    addClaimsOf(person, more, "public_metadata", context);

    // Others, such as bcrypt_peppered, look like bcrypt and are not.
    const isPlain = /^(bcrypt|argon2id?)$/i.test(user.text("password_hasher") ?? "bcrypt");
    person.passwordHash = readHash(user, "password_digest", context, isPlain ? ["bcrypt", "argon2"] : []);
    if (user.text("totp_secret") && more.boolean("totp_enabled") !== false) {
      person.authenticatorApp = { secret: readAuthenticatorKey(user, "totp_secret"), recoveryCodes: [] };
    }
    if (more.boolean("two_factor_enabled")) keepProtected(person, context);

    person.logins = nestedRows(more, "external_accounts").flatMap((row) => {
      // A link that was begun and never finished is listed too.
      if ((nestedRow(row, "verification").text("status") ?? "verified") !== "verified") return [];
      const key = ["google_id", "facebook_id"].find((column) => row.text(column)) ?? "provider_user_id";
      const scheme = (row.text("provider") ?? row.key("object")).replace(/^oauth_(custom_)?|_account$/g, "");
      return readLogin(row, { scheme, key: row.id(key) }, context) ?? [];
    });
    for (const column of ["passkeys", "saml_accounts", "enterprise_accounts"]) {
      if (nestedRows(more, column).length > 0) context.note(more.place, `The user's ${column} are left behind.`);
    }
    return person;
  },
};
