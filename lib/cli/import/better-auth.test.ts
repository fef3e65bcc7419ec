import { createPrivateKey } from "node:crypto";
import { beforeEach, expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { totpCode } from "@/lib/testing/factors";
import { TestPasskey } from "@/lib/testing/passkey";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import sample from "@/tools/testing/better-auth/export.json";
import { oldDatabase, toCsv } from "@/tools/testing/exports";
import { tempFolder } from "@/tools/testing/folder";
import { tryPassword } from "@/tools/testing/passwords";
import { betterAuth } from "./better-auth";
import { importUsers } from "./import-users";

const { known, tables } = sample;
const ids = Object.fromEntries(tables.user.map(({ name, id }) => [name, id]));
const organizationId = tables.organization[0].id;
const signIn = (name, password = known.password) => tryPassword(`${name}@example.com`, password);

function run(changes = {}, environment: Record<string, string> = { BETTER_AUTH_SECRET: known.secret }) {
  const files = Object.entries({ ...tables, ...changes }).map(([name, rows]) => [`${name}.csv`, toCsv(rows)]);
  return importUsers(betterAuth, tempFolder(Object.fromEntries(files)), { environment });
}

/** The same tables, with the types that Better Auth gives their columns in PostgreSQL. */
async function runOnPostgres() {
  const typeOf = ([name, value]) =>
    /(At|Expires)$/.test(name) ? "timestamptz" : ({ boolean: "bool", number: "int" }[typeof value] ?? "text");
  const statements = Object.entries(tables).map(([name, rows]) => {
    const columns = Object.entries(Object.assign({}, ...rows)).map((column) => `"${column[0]}" ${typeOf(column)}`);
    const json = `$json$${JSON.stringify(rows)}$json$`;
    return `CREATE TABLE "${name}" AS SELECT * FROM json_to_recordset(${json}) AS rows (${columns})`;
  });
  const environment = { BETTER_AUTH_SECRET: known.secret };
  return importUsers(betterAuth, await oldDatabase(statements.join(";")), { environment });
}

useInbox();
let acme;
beforeEach(async () => {
  useConfig({ features: { organizations: true } });
  acme = await useStandIn();
  await db().organization.deleteMany({ where: { slug: { startsWith: "apex" } } });
  await db().user.deleteMany({ where: { id: { in: Object.values(ids) } } });
  await db().importedUser.deleteMany({ where: { source: { startsWith: "better-auth" } } });
});

test.each([
  ["files", run],
  ["PostgreSQL", runOnPostgres],
])("users from %s sign in as they did in Better Auth", async (_, bring) => {
  const report = await bring();
  expect([...report.problems]).toEqual([]);
  expect(Object.fromEntries(report.added)).toMatchObject({ "grants at acme": 1, memberships: tables.member.length });
  expect((await signIn("owner", "another password")).at.query.error).toBe("wrong_password");
  expect(await (await tryPassword("The_Owner", known.password)).userId()).toBe(ids.owner);
  expect((await db().password.findUnique({ where: { userId: ids.owner } })).hash).toMatch(/^\$argon2id\$/);
  for (const name of ["owner", "unverified", "undecided"]) expect(await (await signIn(name)).userId()).toBe(ids[name]);
  expect((await db().user.findUnique({ where: { id: ids.unverified } })).email).toBeNull();
  expect((await signIn("banned")).at.query.error).toBe("locked_for_good");

  for (const code of [totpCode(known.authenticatorKey), known.backupCode]) {
    const browser = await signIn("careful");
    expect(browser.at.page).toBe("/sign-in/second-factor");
    await browser.submit({ code });
    expect(await browser.userId()).toBe(ids.careful);
  }

  const { key, ...passkey } = known.passkey;
  const pair = { privateKey: createPrivateKey({ key, format: "jwk" }) };
  const browser = new TestBrowser();
  await Object.assign(new TestPasskey(), passkey, { pair }).signIn(browser);
  expect(await browser.userId()).toBe(ids.owner);
});

test("an encrypted refresh token reaches the provider as it was, under a rotated secret too", async () => {
  const account = tables.account.map((row) => ({
    ...row,
    refreshToken: row.refreshToken && `$ba$1$${row.refreshToken}`,
  }));
  await run({ account }, { BETTER_AUTH_SECRETS: `2:a newer one,1:${known.secret}` });
  expect((await db().account.findFirst({ where: { userId: ids.owner } })).scope).toBe("openid offline_access");
  await getAccessToken(ids.owner, "acme");
  expect(acme.requests("refresh")[0]).toMatchObject({ form: { refresh_token: "a-refresh-token" } });
});

test("without the right secret, those who have an encrypted value wait for a later run", async () => {
  const report = await run({}, { BETTER_AUTH_SECRET: "another" });
  expect([...report.problems.keys()]).toEqual([expect.stringContaining("Set BETTER_AUTH_SECRET")]);
  expect(report.users).toMatchObject({ new: 3, refused: 2 });
  expect((await run()).users).toMatchObject({ new: 2, unchanged: 3 });
});

test("a user whose second factor was a mailed code must set one up", async () => {
  await run({ twoFactor: [] });
  const browser = await signIn("careful");
  expect([browser.at.page, await browser.session()]).toEqual(["/sign-in/code", null]);
});

test("members keep their organization and their highest role", async () => {
  await run();
  expect((await (await signIn("unverified")).session()).organizations).toMatchObject([
    { id: organizationId, slug: "apex", role: "admin" },
  ]);
  await db().member.deleteMany({ where: { userId: ids.unverified } });
  await run();
  expect(await db().member.findMany({ where: { organizationId } })).toMatchObject([
    { userId: ids.owner, role: "owner" },
  ]);
});

test("nobody joins another organization that has the slug, and a deleted one stays deleted", async () => {
  const other = await db().organization.create({ data: { slug: "apex", name: "Another" } });
  expect((await run({ member: tables.member.slice(0, 1) })).format()).toContain('The slug "apex" is taken');
  expect(await db().member.count({ where: { organizationId: other.id } })).toBe(0);
  await db().organization.delete({ where: { id: organizationId } });
  expect((await run()).problems.size).toBe(0);
  expect(await db().organization.count({ where: { id: organizationId } })).toBe(0);
});
