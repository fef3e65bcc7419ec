import { Secret } from "otpauth";
import * as z from "zod";
import { parseJson } from "@/lib/http/json";
import { readSecret } from "./better-auth-secrets";
import { keepProtected, readHash } from "./credentials";
import { readLogin } from "./login";
import { readMembership } from "./memberships";
import type { Context, Format, Login, Passkey, Person } from "./person";
import { readName, readPicture, startPerson } from "./profile";
import { addBan } from "./restrictions";
import type { Row } from "./row";
import type { Table } from "./source";

function table(name: string, required: string[], more: Partial<Table> = { isRare: true }): Table {
  return { name, aliases: [`${name}s`], required, optional: "any", ...more };
}

const users = table("user", ["id", "email"], {
  important: ["emailVerified"],
  optional: [
    ...["name", "image", "createdAt", "updatedAt", "username", "displayUsername", "twoFactorEnabled", "role"],
    ...["banned", "banReason", "banExpires", "isAnonymous"],
  ],
});
const accounts = table("account", ["userId", "providerId", "accountId"], {});
const factors = table("twoFactor", ["userId", "secret"]);
const passkeys = table("passkey", ["userId", "credentialID", "publicKey"]);
const organizations = table("organization", ["id", "name"]);
const members = table("member", ["userId", "organizationId", "role"], {
  isRare: true,
  refersTo: { column: "organizationId", table: organizations },
});

const listOf = (text = "") => text.split(/\s*,\s*/).filter(Boolean);

/** Better Auth, with its plugins for user names, administrators, second factors, passkeys and organizations. */
export const betterAuth: Format = {
  name: "better-auth",
  users,
  owned: [accounts, factors, passkeys, members],
  shared: [organizations],
  leftBehind: [
    { table: table("invitation", ["id"]), reason: "Invitations are left behind. Send the open ones again." },
    { table: table("team", ["id"]), reason: "Teams are left behind." },
    { table: table("apikey", ["id"]), reason: "API keys are left behind." },
    { table: table("ssoProvider", ["id"]), reason: "Single sign-on connections are left behind." },
  ],
  schemes: { twitter: "x" },

  toPerson({ user, of, find }, context) {
    const person = startPerson(user, context);
    if (user.boolean("emailVerified")) person.emailVerified = new Date();
    person.userName = user.text("username") && user.key("username").toLowerCase();
    person.profile = {
      name: readName(user, "name", context),
      image: readPicture(user, "image", context),
      createdAt: user.time("createdAt"),
    };
    person.roles = listOf(user.text("role"));
    addBan(person, user.boolean("banned"), user.time("banExpires"));

    for (const row of of(accounts)) {
      const scheme = row.key("providerId");
      if (scheme === "credential") {
        person.passwordHash = readHash(row, "password", context, ["betterAuth", "bcrypt", "argon2"]);
        continue;
      }
      const login = readLogin(row, { scheme, key: row.id("accountId") }, context);
      if (login) person.logins.push({ ...login, tokens: readGrant(row, context) });
    }

    // The row is made as soon as the set-up begins.
    const factor = of(factors).findLast((row) => row.boolean("verified") !== false);
    if (user.boolean("twoFactorEnabled") ?? factor) {
      person.authenticatorApp = factor && readAuthenticatorApp(factor, context);
      keepProtected(person, context);
    }
    person.passkeys = of(passkeys).map((row) => readPasskey(row, context));
    person.memberships = of(members).map((row) => {
      const organization = find(organizations, row.key("organizationId"));
      if (!organization) return row.fail("organizationId names no organization of the export.");
      return readMembership(organization, listOf(row.key("role")), row, context);
    });
    return person;
  },
};

function readGrant(row: Row, context: Context): Login["tokens"] {
  const [access, refresh, id] = ["accessToken", "refreshToken", "idToken"].map((name) =>
    readSecret(row, name, context),
  );
  const expiry = row.time("accessTokenExpiresAt");
  const scope = listOf(row.text("scope")).join(" ") || undefined;
  return { access, refresh, id, scope, expiresAt: expiry && Math.floor(expiry.getTime() / 1000) };
}

function readAuthenticatorApp(row: Row, context: Context): Person["authenticatorApp"] {
  const key = readSecret(row, "secret", context);
  if (!key) return undefined;
  // It is always stored encrypted, so this one was cut or changed.
  if (key === row.text("secret")) row.fail("secret is not as Better Auth writes it.");
  const codes = z.array(z.string()).safeParse(parseJson(readSecret(row, "backupCodes", context) ?? "[]"));
  if (!codes.success) context.note(row.place, "The backup codes cannot be read, and are left behind.");
  // The key's characters are its bytes.
  return { secret: Secret.fromUTF8(key).base32, recoveryCodes: codes.data ?? [] };
}

function readPasskey(row: Row, context: Context): Passkey {
  return {
    place: row.place,
    id: row.bytes("credentialID"),
    publicKey: row.bytes("publicKey"),
    userHandle: "", // Better Auth makes one up at random, and forgets it.
    counter: row.count("counter") ?? 0,
    deviceType: row.text("deviceType") ?? "singleDevice",
    backedUp: row.boolean("backedUp") ?? false,
    transports: row.text("transports"),
    name: readName(row, "name", context),
    createdAt: row.time("createdAt"),
  };
}
