import { ASPNET_PREFIX, parseAspNetHash } from "@/lib/sign-in/passwords/aspnet-hash";
import { addClaims } from "./aspnet-claims";
import { readPasskey } from "./aspnet-passkeys";
import { addTokens } from "./aspnet-tokens";
import { readLogin } from "./login";
import type { Format } from "./person";
import { isMapped, readName, startPerson } from "./profile";
import { addLock } from "./restrictions";
import type { Row } from "./row";
import type { Table } from "./source";

function table(name: string, required: string[], optional: string[] = [], more: Partial<Table> = {}): Table {
  return { name: `AspNet${name}`, aliases: [name], required, optional, ...more };
}

const users = table(
  "Users",
  ["Id", "UserName"],
  [
    ...["NormalizedUserName", "NormalizedEmail", "SecurityStamp", "ConcurrencyStamp", "PhoneNumber"],
    ...["PhoneNumberConfirmed", "LockoutEnabled", "AccessFailedCount"],
  ],
  {
    important: ["Email", "EmailConfirmed", "PasswordHash"],
    protections: [
      { column: "TwoFactorEnabled", says: "has a second factor", remedy: "Export again with every column." },
      {
        column: "LockoutEnd",
        formerly: "LockoutEndDateUtc",
        says: "is banned",
        remedy: "Export again with every column.",
      },
    ],
  },
);
const logins = table("UserLogins", ["UserId", "LoginProvider", "ProviderKey"], ["ProviderDisplayName"]);
const tokens = table("UserTokens", ["UserId", "LoginProvider", "Name", "Value"]);
const claims = table("UserClaims", ["UserId", "ClaimType", "ClaimValue"], ["Id"]);
const roles = table("Roles", ["Id", "Name"], ["NormalizedName", "ConcurrencyStamp"]);
const userRoles = table("UserRoles", ["UserId", "RoleId"], [], { refersTo: { column: "RoleId", table: roles } });
const passkeys = table(
  "UserPasskeys",
  ["UserId", "CredentialId"],
  [
    ...["Data", "PublicKey", "Name", "CreatedAt", "SignCount", "Transports", "IsUserVerified", "IsBackupEligible"],
    ...["IsBackedUp", "AttestationObject", "ClientDataJson"],
  ],
  { isRare: true },
);

const MAY_BE_CUT =
  "A value has just 256 characters, where sqlcmd cuts it. If it did, export with -y 8000, and import into an empty database.";

/** ASP.NET Core Identity, and Identity 2 before it. */
export const aspnet: Format = {
  name: "aspnet",
  users,
  owned: [logins, tokens, claims, userRoles, passkeys],
  shared: [roles],
  leftBehind: [
    {
      table: table("RoleClaims", ["RoleId"]),
      reason: "A role has no claims here. Check for the role, or give the claim in the claims hook.",
    },
  ],

  toPerson({ user, of, find }, context) {
    const person = startPerson(user, context);
    // With ProtectPersonalData, a value is the id of a key, a colon and ciphertext.
    if (/^[^:@]+:[\w+/=-]{22,}$/.test(user.text("UserName") ?? "")) {
      user.fail(
        "UserName is encrypted (ProtectPersonalData). Export the users through the old app, which can read them.",
      );
    }
    person.userName = user.key("UserName").toLowerCase();
    person.passwordHash = readPasswordHash(user);
    if (user.boolean("EmailConfirmed")) person.emailVerified = new Date();

    // LockoutEnabled means "can be locked".
    if (user.boolean("LockoutEnabled") !== false) {
      addLock(person, user.time("LockoutEnd"));
      addLock(person, user.time("LockoutEndDateUtc"));
    }

    if (user.text("PhoneNumber") && !isMapped("PhoneNumber", context.options)) {
      context.note(user.place, "PhoneNumber is left behind. To keep it, pass --column PhoneNumber=claim:phone.");
    }

    person.logins = of(logins).flatMap(
      (row) => readLogin(row, { scheme: row.key("LoginProvider"), key: row.id("ProviderKey") }, context) ?? [],
    );
    person.passkeys = of(passkeys).map((row) => readPasskey(row, person.id, context));
    person.roles = of(userRoles).map((row) => {
      const id = row.key("RoleId");
      return (find(roles, id) ?? row.fail(`${roles.name} has no role with the Id "${id}".`)).key("Name");
    });
    for (const row of [...of(tokens), ...of(claims)]) {
      if ((row.text("Value") ?? row.text("ClaimValue"))?.length !== 256) continue;
      context.note(row.place, MAY_BE_CUT);
    }
    addTokens(person, user, of(tokens), context);
    addClaims(person, of(claims), context);
    return person;
  },

  // The template's user name is the address, which is nobody else's business.
  fallbackName: (user, context) => readName(user, "UserName", context)?.replace(/(?<=.)@.*/, ""),
};

function readPasswordHash(user: Row): string | undefined {
  const base64 = user.text("PasswordHash");
  if (!base64) return undefined;
  const hash = parseAspNetHash(base64);
  return "problem" in hash ? user.fail(`PasswordHash ${hash.problem}.`) : ASPNET_PREFIX + base64;
}
