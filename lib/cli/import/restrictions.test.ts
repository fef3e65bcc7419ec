import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { aspNetFolder, aspNetUser, toCsv } from "@/tools/testing/exports";
import { tempFolder } from "@/tools/testing/folder";
import { aspnet } from "./aspnet";
import { authjs } from "./authjs";
import { importUsers } from "./import-users";

const run = (Users, options?) => importUsers(aspnet, aspNetFolder({ Users }), options);
const usersWith = (column, values) => values.map((value) => aspNetUser({ [column]: value }));

/** For each user: "absent", "free", or the year in which their lock ends. */
async function fates(users) {
  const stored = await Promise.all(users.map(({ Id }) => db().user.findUnique({ where: { id: Id } })));
  return stored.map((user) => (user ? (user.lockedUntil?.getUTCFullYear() ?? "free") : "absent"));
}

test("Identity 2's lock holds if it is enabled and not over, and its column is not reported", async () => {
  const users = [
    { LockoutEndDateUtc: "9999-12-31 23:59:59.997" },
    { LockoutEndDateUtc: "9999-12-31 23:59:59.997", LockoutEnabled: 0 },
    { LockoutEndDateUtc: "2016-01-01 10:00:00.000" },
  ]
    .map(aspNetUser)
    .map(({ LockoutEnd: _, ...user }) => user);
  expect((await run(users)).format()).not.toContain("Lockout");
  expect(await fates(users)).toEqual([9999, "free", "free"]);
});

test.each([
  ["IsBanned", 1, 0],
  ["is_blocked", "t", "f"],
  ["BanReason", "spam", null],
  ["DeletedAt", "2020-01-01", null],
  ["SuspendedUntil", "2999-01-01", null],
  ["AccountExpires", "2020-01-01", null],
  ["IsActive", 0, 1],
  ["CanLogin", "no", "yes"],
  ["ApprovedAt", null, "2020-01-01"],
  ["Status", 1, "Active"],
])("an unknown column %s keeps out the user for whom it is %j", async (column, restricted, free) => {
  const users = usersWith(column, [restricted, free]);
  const { problems } = await run(users);
  expect([...problems]).toEqual([
    [expect.stringContaining(`--column "${column}=locked"`), ["AspNetUsers.csv, line 2"]],
  ]);
  expect(await fates(users)).toEqual(["absent", "free"]);
});

test("other unknown columns keep nobody out", async () => {
  const columns = { BannerUrl: "a.png", BankName: "Nord", Clock: 24, State: "Ohio", MaritalStatus: "single" };
  const others = {
    TrialExpiresAt: "2020-01-01",
    ResetTokenExpiry: "2020-01-01",
    NotificationsDisabled: 1,
    BlockCount: 2,
  };
  const users = [aspNetUser({ ...columns, ...others, NewsletterEnabled: 0, LastActiveAt: null })];
  expect((await run(users)).problems.size).toBe(0);
  expect(await fates(users)).toEqual(["free"]);
});

test.each([
  ["IsBanned", "locked", [1, "2020-01-01", 0, null], [9999, 9999, "free", "free"]],
  ["BannedUntil", "lockedUntil", ["2999-06-01", "2020-01-01", null, "soon"], [2999, "free", "free", "absent"]],
  ["Status", "active", [0, null, "Suspended", 1, "Active"], [9999, 9999, 9999, "free", "free"]],
  ["IsBanned", "nothing", [1], ["free"]],
  ["IsBanned", "claim:banned", [1], ["free"]],
])("--column %s=%s says what it means", async (column, meaning, values, expected) => {
  const users = usersWith(column, values);
  await run(users, { columns: { [column]: meaning } });
  expect(await fates(users)).toEqual(expected);
});

test("one report names every decision that one user needs", async () => {
  const user = aspNetUser({ IsBanned: 1, Status: 3 });
  const UserLogins = ["Okta", "Ping"].map((LoginProvider) => ({ UserId: user.Id, LoginProvider, ProviderKey: "a" }));
  const report = await importUsers(aspnet, aspNetFolder({ Users: [user], UserLogins }));
  expect([...report.problems.keys()].map((text) => /"(\w+)/.exec(text)[1])).toEqual([
    "Okta",
    "Ping",
    "IsBanned",
    "Status",
  ]);
  expect(report.users.refused).toBe(1);
});

test("the longest of a user's locks holds", async () => {
  const users = [aspNetUser({ LockoutEnd: "9999-12-31", BannedUntil: "2999-06-01" })];
  await run(users, { columns: { BannedUntil: "lockedUntil" } });
  expect(await fates(users)).toEqual([9999]);
});

test("a later run locks a user who was imported without their ban", async () => {
  const users = usersWith("IsBanned", [1]);
  await run(users, { columns: { IsBanned: "nothing" } });
  await run(users, { columns: { IsBanned: "locked" } });
  expect(await fates(users)).toEqual([9999]);
});

test("an export from Auth.js is checked too", async () => {
  const users = [true, false].map((banned) => ({ Id: randomUUID(), banned }));
  await importUsers(authjs, tempFolder({ "User.csv": toCsv(users) }));
  expect(await fates(users)).toEqual(["absent", "free"]);
});
