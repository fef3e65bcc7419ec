import { readHash } from "./credentials";
import { readLogin } from "./login";
import type { Format, Login, Passkey } from "./person";
import { isMapped, readName, readPicture, startPerson } from "./profile";
import type { Row } from "./row";
import type { Table } from "./source";

/** Auth.js keeps no passwords, so apps add a column. */
const PASSWORD_COLUMNS = ["password", "hashed_password", "PasswordHash", "password_digest"];

const users: Table = {
  name: "User",
  aliases: ["users"],
  required: ["id"],
  optional: ["name", "email", "emailVerified", "image", "createdAt", "updatedAt", ...PASSWORD_COLUMNS],
};
const accounts: Table = {
  name: "Account",
  aliases: ["accounts"],
  required: ["userId", "provider", "providerAccountId"],
  optional: [
    ...["id", "type", "refresh_token", "access_token", "expires_at", "token_type", "scope", "id_token"],
    ...["session_state", "refresh_token_expires_in", "ext_expires_in", "createdAt", "updatedAt"],
  ],
};
const passkeys: Table = {
  name: "Authenticator",
  aliases: ["authenticators"],
  required: ["userId", "credentialID", "credentialPublicKey"],
  optional: ["id", "providerAccountId", "counter", "credentialDeviceType", "credentialBackedUp", "transports"],
  isRare: true,
};

/** The tables of Auth.js's Prisma adapter. */
export const authjs: Format = {
  name: "authjs",
  users,
  owned: [accounts, passkeys],

  toPerson({ user, of }, context) {
    const person = startPerson(user, context);
    person.emailVerified = user.time("emailVerified");
    person.profile = {
      name: readName(user, "name", context),
      image: readPicture(user, "image", context),
      createdAt: user.time("createdAt"),
    };
    for (const column of PASSWORD_COLUMNS) {
      if (!isMapped(column, context.options)) person.passwordHash ??= readHash(user, column, context);
    }
    person.passkeys = of(passkeys).map(readPasskey);

    for (const row of of(accounts)) {
      const type = row.text("type");
      // Auth.js gives each passkey an account too.
      if (type === "webauthn" || (type === "credentials" && person.passwordHash)) continue;
      if (type === "email" || type === "credentials") {
        context.note(row.place, `An account of the type "${type}" cannot come along.`);
        continue;
      }
      const login = readLogin(row, { scheme: row.key("provider"), key: row.id("providerAccountId") }, context);
      if (login) person.logins.push({ ...login, tokens: readGrant(row) });
    }
    return person;
  },
};

function readGrant(row: Row): Login["tokens"] {
  const [access, refresh, id, scope] = ["access_token", "refresh_token", "id_token", "scope"].map((column) =>
    row.text(column),
  );
  return { access, refresh, id, scope, expiresAt: row.count("expires_at") };
}

function readPasskey(row: Row): Passkey {
  return {
    place: row.place,
    id: row.bytes("credentialID"),
    publicKey: row.bytes("credentialPublicKey"),
    userHandle: "", // Auth.js makes one up at random, and forgets it.
    counter: row.count("counter") ?? 0,
    deviceType: row.text("credentialDeviceType") ?? "singleDevice",
    backedUp: row.boolean("credentialBackedUp") ?? false,
    transports: row.text("transports"),
  };
}
