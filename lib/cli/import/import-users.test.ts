import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { beforeEach, describe, expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { useSettings } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { makeAspNetHash } from "@/tools/testing/aspnet-hash";
import { aspNetFolder, aspNetUser } from "@/tools/testing/exports";
import { aspnet } from "./aspnet";
import { importUsers } from "./import-users";

beforeEach(() =>
  useSettings({
    AUTH_GOOGLE_ID: "id",
    AUTH_GOOGLE_SECRET: "secret",
    AUTH_GOOGLE_CLAIMS: "mood:session",
    AUTH_MICROSOFT_ID: "id",
    AUTH_MICROSOFT_SECRET: "secret",
  }),
);

const run = (tables, options?) => importUsers(aspnet, aspNetFolder(tables), options);
const include = { accounts: { include: { claims: true } }, claims: true, password: true, authenticatorApp: true };
const find = ({ Id }) => db().user.findUnique({ where: { id: Id }, include });
const claimsOf = ({ claims }) => Object.fromEntries(claims.map(({ name, value }) => [name, value]));
const lines = (found) => [...found].flatMap(([text, places]) => places.map((place) => `${place}: ${text}`));

const login = ({ Id }, changes = {}) => ({
  LoginProvider: "Google",
  ProviderKey: randomUUID(),
  UserId: Id,
  ...changes,
});
const claim = ({ Id }, ClaimType, ClaimValue) => ({ UserId: Id, ClaimType, ClaimValue });
const token = ({ Id }, Name, Value, LoginProvider = "Google") => ({ UserId: Id, LoginProvider, Name, Value });
const key = (user, value = "A".repeat(32)) => token(user, "AuthenticatorKey", value, "[AspNetUserStore]");

describe("what comes along", () => {
  test("ids, names, roles and claims are kept, and a repeated claim becomes a list", async () => {
    const user = aspNetUser({ Id: "42", UserName: "Ines" });
    const standard = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims/";
    await run({
      Users: [user],
      Roles: [{ Id: 1, Name: "Editor" }],
      UserRoles: [{ UserId: 42, RoleId: 1 }],
      UserLogins: [login(user)],
      UserClaims: [
        claim(user, `${standard}givenname`, "Inés"),
        claim(user, `${standard}surname`, "Null"),
        claim(user, "http://schemas.microsoft.com/ws/2008/06/identity/claims/role", "Author"),
        claim(user, "role", "Admin"),
        claim(user, "team", 'a, "b"\nc'),
        claim(user, "team", "007"),
        claim(user, "urn:google:locale", "es"),
        claim(user, "urn:google:mood", "calm"),
      ],
    });
    const stored = await find(user);
    expect(stored).toMatchObject({ name: "Inés Null", userName: "ines", email: user.Email.toLowerCase() });
    expect(stored.roles).toEqual(["Visitor", "Editor", "Author"]);
    expect(claimsOf(stored)).toEqual({ givenname: "Inés", surname: "Null", role: "Admin", team: ['a, "b"\nc', "007"] });
    expect(claimsOf(stored.accounts[0])).toEqual({ "urn:google:locale": "es" });
  });

  test("a lock holds only if it is enabled and not over", async () => {
    const ban = "9999-12-31 23:59:59.9999999 +00:00";
    const Users = [{ LockoutEnd: ban }, { LockoutEnd: ban, LockoutEnabled: 0 }, { LockoutEnd: "2020-01-01" }].map(
      aspNetUser,
    );
    await run({ Users });
    const stored = await Promise.all(Users.map(find));
    expect(stored.map(({ lockedUntil }) => lockedUntil?.getUTCFullYear())).toEqual([9999, undefined, undefined]);
  });

  test.each([false, true])(
    "a repeated address is a hint, and so is an unconfirmed one unless trusted (%s)",
    async (trustEmails) => {
      const Email = `${randomUUID()}@example.com`;
      const Users = [{ EmailConfirmed: 0 }, { Email }, { Email: Email.toUpperCase() }].map(aspNetUser);
      await run({ Users }, { trustEmails });
      const [unconfirmed, ...sharing] = await Promise.all(Users.map(find));
      const address = Users[0].Email.toLowerCase();
      expect([unconfirmed.email, unconfirmed.emailHint]).toEqual(trustEmails ? [address, null] : [null, address]);
      for (const user of sharing) expect(user).toMatchObject({ email: null, emailVerified: null, emailHint: Email });
    },
  );

  test("the owner maps schemes and columns", async () => {
    const user = aspNetUser({ FullName: "Ines Marlow", PhoneNumber: "+1 555 0100", Joined: "2019-05-04" });
    const columns = { full_name: "name", PhoneNumber: "claim:phone", Joined: "createdAt" };
    const UserLogins = [login(user, { LoginProvider: "Staff" }), login(user, { LoginProvider: "Twitter" })];
    const report = await run({ Users: [user], UserLogins }, { columns, schemes: { staff: "google", Twitter: null } });
    const stored = await find(user);
    expect(stored).toMatchObject({
      name: "Ines Marlow",
      createdAt: new Date("2019-05-04"),
      accounts: [{ provider: "google" }],
    });
    expect(claimsOf(stored)).toEqual({ phone: "+1 555 0100" });
    expect(report.format()).not.toMatch(/PhoneNumber|FullName/);
  });

  test.each([
    [{ columns: { Email: "roles" } }, 'cannot keep Email as "roles"'],
    [{ columns: { Email: "claim:urn:google:email" } }, "Only Google gives"],
    [{ columns: { Nick: "name" } }, "has no such column"],
    [{ schemes: { Staff: "okta" } }, '"okta", which is not set up'],
    [{ tables: { People: "x" } }, "--table names People"],
    [{ tables: { AspNetRoles: "groups" } }, "The source has no groups"],
  ])("a wrong mapping stops the run: %j", async (options, message) => {
    const user = aspNetUser();
    await expect(run({ Users: [user] }, options)).rejects.toThrow(message);
    expect(await find(user)).toBeNull();
  });

  test("what cannot come along is reported, and the user is imported", async () => {
    const user = aspNetUser({ TwoFactorEnabled: 1, PhoneNumber: "555", ShoeSize: 39 });
    const report = await run({
      Users: [user],
      UserLogins: [login(user), login(user), login(user, { LoginProvider: "Microsoft" })],
      UserTokens: [token(user, "access_token", "whose")],
      RoleClaims: [{ RoleId: 1, ClaimType: "can", ClaimValue: "edit" }],
    });
    for (const note of [
      "SMS",
      "PhoneNumber",
      "ShoeSize",
      "several logins",
      "A role has no claims",
      "IMPORTED_TENANTS",
    ]) {
      expect(lines(report.notes).join()).toContain(note);
    }
    expect((await find(user)).accounts.map((account) => account.access_token)).toEqual([null, null, null]);
  });

  test("a value that sqlcmd may have cut is reported", async () => {
    const user = aspNetUser();
    const tokens = [token(user, "access_token", "x".repeat(256)), token(user, "refresh_token", "x".repeat(255))];
    const report = await run({ Users: [user], UserLogins: [login(user)], UserTokens: tokens });
    expect(lines(report.notes).filter((line) => line.includes("-y 8000"))).toEqual([expect.stringContaining("line 2")]);
  });

  test("a passkey's handle is the id, unless the export may have changed its letter case", async () => {
    const users = [aspNetUser({ Id: randomUUID() }), aspNetUser({ Id: randomUUID().toUpperCase() })];
    const UserPasskeys = users.map(({ Id }, n) => ({ UserId: Id, CredentialId: `0x0${n}`, PublicKey: "0x01" }));
    await run({ Users: users, UserPasskeys });
    const handles = users.map(({ Id }) => db().authenticator.findFirst({ where: { userId: Id } }));
    expect((await Promise.all(handles)).map((each) => atob(each.providerAccountId))).toEqual([users[0].Id, ""]);
  });

  test("a missing table, an empty one and a missing column are reported", async () => {
    const { EmailConfirmed: _, ...user } = aspNetUser();
    expect(lines((await run({ Users: [user], UserTokens: [] })).notes)).toEqual(
      expect.arrayContaining([
        expect.stringContaining("AspNetUserLogins: The source has no such table."),
        "AspNetUserTokens.csv: The table is empty.",
        "AspNetUsers.csv: There is no column EmailConfirmed.",
      ]),
    );
  });

  test("an export without the columns for locks and second factors brings nobody", async () => {
    const { LockoutEnd: _, TwoFactorEnabled: __, ...user } = aspNetUser();
    await run({ Users: [user] });
    expect(await db().user.count({ where: { id: user.Id } })).toBe(0);
    expect((await run({ Users: [user] }, { nobodyHas: ["LockoutEnd", "TwoFactorEnabled"] })).users.new).toBe(1);
  });

  test("a key that was never turned on asks for no code", async () => {
    const user = aspNetUser();
    await run({ Users: [user], UserTokens: [key(user)] });
    expect((await find(user)).authenticatorApp).toBeNull();
  });
});

describe("a bad row", () => {
  test.each([
    ["AspNetUsers.csv, line 3: PasswordHash is not base64", { PasswordHash: "$2b$10$secret" }, () => ({})],
    ["AspNetUsers.csv, line 3: EmailConfirmed is neither", { EmailConfirmed: "maybe" }, () => ({})],
    ["AspNetUsers.csv, line 3: Id may hold only", { Id: "../admin" }, () => ({})],
    ["AspNetUsers.csv, line 3: UserName is encrypted", { UserName: `k1:${"secret".repeat(6)}` }, () => ({})],
    [
      "AspNetUsers.csv, line 3: TwoFactorEnabled is empty",
      { TwoFactorEnabled: null },
      (user) => ({ UserTokens: [key(user)] }),
    ],
    [
      "AspNetUserTokens.csv, line 2: The authenticator key",
      { TwoFactorEnabled: 1 },
      (user) => ({ UserTokens: [key(user, "secret!")] }),
    ],
    [
      'AspNetUserLogins.csv, line 2: No provider is set up for "Okta"',
      {},
      (user) => ({ UserLogins: [login(user, { LoginProvider: "Okta" })] }),
    ],
    [
      'AspNetUserLogins.csv, line 2: ProviderKey is "1.08E+20"',
      {},
      (user) => ({ UserLogins: [login(user, { ProviderKey: "1.08E+20" })] }),
    ],
    [
      "AspNetUserRoles.csv, line 2: AspNetRoles has no role",
      {},
      (user) => ({ UserRoles: [{ UserId: user.Id, RoleId: 9 }] }),
    ],
    [
      "AspNetUserClaims.csv, line 2: ClaimValue is not valid text",
      {},
      (user) => ({ UserClaims: [claim(user, "a", "b\0")] }),
    ],
  ])("keeps only its user out: %s", async (message, changes, tables) => {
    const [good, bad] = [aspNetUser(), aspNetUser(changes)];
    const report = await run({ Users: [good, bad], ...tables(bad) });
    expect(lines(report.problems)).toEqual([expect.stringContaining(message)]);
    expect(report.format()).not.toContain("secret");
    expect([await find(good), await find(bad)]).toEqual([expect.anything(), null]);
  });

  test.each(["108234567890123000000", "5 550 142", "5,550,142", "5550142.0", "５５５０１４２"])(
    "whose key a spreadsheet has made into %s is refused",
    async (ProviderKey) => {
      const user = aspNetUser();
      const report = await run({ Users: [user], UserLogins: [login(user, { ProviderKey })] }, { dryRun: true });
      expect(lines(report.problems)).toEqual([expect.stringContaining("a spreadsheet has changed it")]);
    },
  );

  test("that names no user is reported", async () => {
    const report = await run({ Users: [aspNetUser()], UserLogins: [login(aspNetUser())] });
    expect(lines(report.problems)).toEqual(["AspNetUserLogins.csv, line 2: UserId names no user of the export."]);
  });

  test("that repeats an id with other values keeps both out", async () => {
    const [one, twice] = [aspNetUser(), aspNetUser()];
    const report = await run({ Users: [one, aspNetUser({ Id: one.Id }), twice, twice] });
    expect(lines(report.problems)).toEqual([expect.stringMatching(/line 3: The same Id stands at .* line 2/)]);
    expect([await find(one), await find(twice)]).toEqual([null, expect.anything()]);
  });

  test("never takes over the id, address or login of a user who is here", async () => {
    const here = await db().user.create({ data: { email: `${randomUUID()}@example.com` } });
    const owner = aspNetUser();
    const owned = login(owner);
    await run({ Users: [owner], UserLogins: [owned] });

    const Users = [{ Id: here.id, PasswordHash: makeAspNetHash("x") }, { Email: here.email }, {}].map(aspNetUser);
    const report = await run({ Users, UserLogins: [{ ...owned, UserId: Users[2].Id }] });
    expect(lines(report.problems)).toEqual([
      "AspNetUsers.csv, line 2: A user who did not come from this import has this Id.",
      `AspNetUsers.csv, line 3: The address already belongs to the user ${here.id}.`,
      `AspNetUserLogins.csv, line 2: The login already belongs to the user ${owner.Id}.`,
    ]);
    expect(await Promise.all(Users.map(find))).toMatchObject([{ password: null }, null, null]);
  });
});

test("a dry run writes nothing, and reports what the real run then does, across batches too", async () => {
  const Users = Array.from({ length: 502 }, () => aspNetUser());
  Users[501].UserName = Users[0].UserName.toUpperCase();
  const tables = { Users, UserLogins: Users.map((user) => login(user)).reverse() };
  const counts = () => Promise.all([db().user.count(), db().importedUser.count(), db().auditEvent.count()]);
  const before = await counts();

  const dry = await run(tables, { dryRun: true });
  expect(await counts()).toEqual(before);
  expect(dry.users).toMatchObject({ new: 501, refused: 1 });
  expect(await run(tables)).toEqual(dry);
  expect(await counts()).toEqual([before[0] + 501, before[1] + 501, before[2] + 1]);
});

test("rows find each other across pages, and a report only counts the places that it does not show", async () => {
  const Users = Array.from({ length: 1_002 }, () => aspNetUser());
  Users[1_001].Email = Users[0].Email;
  const tables = {
    Users,
    Roles: [{ Id: 1, Name: "Editor" }],
    UserRoles: Users.map(({ Id }) => ({ UserId: Id, RoleId: 1 })).reverse(),
  };
  const report = await run(tables, { dryRun: true });
  expect(Object.fromEntries(report.added)).toMatchObject({
    "addresses, as hints to be proven": 2,
    "with the role Editor": 1_002,
  });
  const places = ({ notes }) => notes.get("The user has no password, login or passkey to sign in with.");
  expect(places(report)).toHaveLength(10);
  expect(report.format()).toContain("and 992 more");
  expect(places(await run(tables, { dryRun: true, verbose: true }))).toHaveLength(1_002);
});

describe("a second run", () => {
  function fullExport(user) {
    return {
      Users: [{ ...user, PasswordHash: makeAspNetHash("old"), TwoFactorEnabled: 1, LockoutEnd: "9999-12-31" }],
      Roles: [{ Id: 1, Name: "Admin" }],
      UserRoles: [{ UserId: user.Id, RoleId: 1 }],
      UserLogins: [login(user)],
      UserClaims: [claim(user, "team", "red")],
      UserTokens: [key(user)],
    };
  }

  test("restores nothing that was deleted", async () => {
    const user = aspNetUser();
    const tables = fullExport(user);
    await run(tables);
    const none = { deleteMany: {} };
    const data = {
      roles: [],
      lockedUntil: null,
      accounts: none,
      claims: none,
      password: { delete: true },
      authenticatorApp: { delete: true },
    };
    const bare = await db().user.update({ where: { id: user.Id }, data, include });

    expect((await run(tables)).users).toMatchObject({ new: 0, unchanged: 1 });
    expect(await find(user)).toEqual(bare);

    await db().user.delete({ where: { id: user.Id } });
    expect((await run(tables)).users).toMatchObject({ new: 0, deleted: 1 });
    expect(await find(user)).toBeNull();
  });

  test("adds what is new, and keeps what was set here meanwhile", async () => {
    const [user, newcomer] = [aspNetUser(), aspNetUser()];
    await run({ Users: [user] });
    const own = {
      name: "Own",
      password: { create: { hash: "own" } },
      claims: { create: { name: "team", value: "own" } },
    };
    await db().user.update({ where: { id: user.Id }, data: own });

    const tables = fullExport(user);
    const report = await run({ ...tables, Users: [...tables.Users, newcomer] });
    expect(report.users).toMatchObject({ new: 1, extended: 1 });
    expect(await find(user)).toMatchObject({
      name: "Own",
      password: { hash: "own" },
      claims: [{ value: "own" }],
      roles: ["Visitor", "Admin"],
      accounts: [{ provider: "google" }],
      authenticatorApp: { confirmedAt: expect.any(Date) },
      lockedUntil: new Date("9999-12-31"),
    });
  });

  test("adds the tokens and claims that a known login lacked, once, and never over a grant from here", async () => {
    const users = [aspNetUser(), aspNetUser(), aspNetUser()];
    const [bare, signedIn, unlinked] = users;
    const first = { Users: users, UserLogins: users.map((user) => login(user)) };
    await run(first);
    await db().account.updateMany({ where: { userId: signedIn.Id }, data: { access_token: "own" } });
    await db().account.deleteMany({ where: { userId: unlinked.Id } });

    const second = {
      ...first,
      UserTokens: users.map((user) => token(user, "access_token", "from the export")),
      UserClaims: users.map((user) => claim(user, "urn:google:locale", "es")),
    };
    await run(second);
    expect(await getAccessToken(bare.Id, "google")).toMatchObject({ accessToken: "from the export" });
    expect((await find(bare)).accounts).toMatchObject([{ claims: [{ name: "urn:google:locale", value: "es" }] }]);
    expect((await find(signedIn)).accounts).toMatchObject([{ access_token: "own" }]);
    expect((await find(unlinked)).accounts).toEqual([]);
    expect((await run(second)).users).toMatchObject({ unchanged: 3 });
  });

  test("at the same time brings each user once", async () => {
    const folder = aspNetFolder(fullExport(aspNetUser()));
    await Promise.all([db().user.count(), db().user.count()]); // Opens two connections, so that neither run waits for one.
    const reports = await Promise.all([importUsers(aspnet, folder), importUsers(aspnet, folder)]);
    expect(reports.map(({ users }) => users.new).sort()).toEqual([0, 1]);
    expect(reports.flatMap(({ problems }) => lines(problems))).toEqual([]);
  });
});

test("the command prints the report, and fails if a row had a problem", async () => {
  const [good, bad] = [aspNetUser({ Nick: "Ines" }), aspNetUser({ LockoutEnd: "soon" })];
  const folder = aspNetFolder({ Users: [good, bad], UserLogins: [login(good, { LoginProvider: "Old" })] });
  const flags = ["--column", "Nick=name", "--scheme", "Old=google"];
  const { code, stdout } = await new Promise((resolve) =>
    execFile(process.execPath, ["lib/cli/lanyard.js", "import", "aspnet", folder, ...flags], (error, stdout) =>
      resolve({ code: error?.code, stdout }),
    ),
  );
  expect(stdout).toMatch(/AspNetUsers.csv, line 3: LockoutEnd is not a time[\s\S]*1 {2}imported/);
  expect(code).toBe(1);
  expect(await find(good)).toMatchObject({ name: "Ines", accounts: [{ provider: "google" }] });
});
