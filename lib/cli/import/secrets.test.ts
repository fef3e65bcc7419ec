import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { signInAs } from "@/lib/testing/browser-session";
import { useStandIn } from "@/lib/testing/world";
import { exportUser } from "@/lib/users/export";
import { aspNetFolder, aspNetUser, toCsv } from "@/tools/testing/exports";
import { tempFolder } from "@/tools/testing/folder";
import { checkImportedSecrets } from "../doctor/imported-secrets";
import { aspnet } from "./aspnet";
import { authjs } from "./authjs";
import { importUsers } from "./import-users";

const BCRYPT = `$2b$10$${"madeUp./09".repeat(5)}abc`;
const HEX = "0f3a".repeat(8);

async function importColumn(column, value, target?) {
  const id = randomUUID();
  const folder = tempFolder({ "User.csv": toCsv([{ id, [column]: value }]) });
  const report = await importUsers(authjs, folder, { columns: target && { [column]: target } });
  return { text: report.format(), user: await db().user.findUnique({ where: { id }, include: { claims: true } }) };
}

test.each(["password", "hashed_password", "PasswordHash", "salt", "resetToken", "API_KEY", "twoFactorSecret", "PIN"])(
  "the column %s is not offered to --column, and cannot be kept",
  async (column) => {
    const { text } = await importColumn(column, "4711");
    expect(text).toContain(`The column ${column} is left behind`);
    expect(text).not.toContain("--column");
    for (const target of ["claim:legacy", "name"]) {
      await expect(importColumn(column, "4711", target)).rejects.toThrow("named like a secret");
    }
  },
);

test.each([
  BCRYPT,
  "$argon2id$v=19$m=19456,t=2,p=1$c2FsdA$aGFzaA",
  "pbkdf2_sha256$600000$salt$aGFzaA==",
  `${HEX}:${HEX}`,
  "eyJhbGciOiJub25lIn0.e30.x",
  `ghp_${"x".repeat(36)}`,
  "Zm9v1Bar".repeat(5),
])("the value %s becomes neither a claim nor a name, and is not printed", async (value) => {
  for (const target of ["claim:legacy", "name"]) {
    const { text, user } = await importColumn("legacy", value, target);
    expect(user).toMatchObject({ name: null, claims: [] });
    expect(text).toContain("looks like a secret");
    expect(text).not.toContain(value);
  }
});

test.each([
  ["hasPassword", "true"],
  ["passwordChangedAt", "2026-03-01"],
  ["tokenBalance", "500"],
  ["hockey", "goalie"],
  ["workspaceId", HEX],
  ["team", randomUUID()],
  ["price", "$2$"],
])("%s = %s is no secret", async (column, value) => {
  expect((await importColumn(column, value, `claim:${column}`)).user.claims).toMatchObject([{ name: column, value }]);
});

test("Identity's own claims and its providers' come without those that are secrets", async () => {
  await useStandIn();
  const user = aspNetUser();
  const types = { "urn:acme:access_token": "abc", ApiKey: "abc", legacy: BCRYPT, plan: "team" };
  const folder = aspNetFolder({
    Users: [user],
    UserLogins: [{ UserId: user.Id, LoginProvider: "acme", ProviderKey: "7" }],
    UserClaims: Object.entries(types).map(([ClaimType, ClaimValue]) => ({ UserId: user.Id, ClaimType, ClaimValue })),
  });
  await importUsers(aspnet, folder);
  expect(await db().userClaim.findMany({ where: { userId: user.Id } })).toMatchObject([{ name: "plan" }]);
  expect(await db().accountClaim.count({ where: { account: { userId: user.Id } } })).toBe(0);
});

test("a secret that was imported earlier is kept but stays on the server, and the doctor names it", async () => {
  const browser = await signInAs();
  const userId = await browser.userId();
  const claims = { old: BCRYPT, password: "plum ferry", plan: "team" };
  await db().importedUser.create({ data: { source: "authjs", userId } });
  await db().userClaim.createMany({ data: Object.entries(claims).map(([name, value]) => ({ userId, name, value })) });

  const { accessToken } = await (await browser.post("/api/v1/token")).response.json();
  const jwt = JSON.parse(Buffer.from(accessToken.split(".")[1], "base64url").toString());
  const me = await (await browser.fetch("/api/me")).json();
  for (const shown of [await browser.session(), me, jwt, await exportUser(userId)]) {
    expect(JSON.stringify(shown)).toContain("team");
    expect(JSON.stringify(shown)).not.toMatch(/madeUp|plum ferry/);
  }
  expect((await checkImportedSecrets()).map(({ text }) => text.split('"')[1])).toEqual(["old", "password"]);
});
