import { randomUUID } from "node:crypto";
import { decodeAttestationObject, parseAuthenticatorData } from "@simplewebauthn/server/helpers";
import { Secret } from "otpauth";
import { describe, expect, onTestFinished, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { db } from "@/lib/platform/db/client";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { totpCode } from "@/lib/testing/factors";
import { TestPasskey } from "@/lib/testing/passkey";
import { useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { PERSONAL_TENANT, WORK_TENANT } from "@/tools/stand-ins/microsoft";
import { standIns } from "@/tools/stand-ins/providers";
import { reroute } from "@/tools/stand-ins/reroute";
import { makeAspNetHash } from "@/tools/testing/aspnet-hash";
import { aspNetFolder, aspNetUser, oldDatabase } from "@/tools/testing/exports";
import { visitOf } from "@/tools/testing/forms";
import { PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { aspnet } from "./aspnet";
import { authjs } from "./authjs";
import { importUsers } from "./import-users";

const inbox = useInbox();

async function bring(format, from, options?) {
  const report = await importUsers(format, from, options);
  expect([...report.problems]).toEqual([]);
}

const fromIdentity = (tables, options?) => bring(aspnet, aspNetFolder(tables), options);
const withPassword = (changes = {}) => aspNetUser({ PasswordHash: makeAspNetHash(PASSWORD), ...changes });
const tokenRows = ({ Id }, LoginProvider, values) =>
  Object.entries(values).map(([Name, Value]) => ({ UserId: Id, LoginProvider, Name, Value }));

async function useMicrosoft() {
  const microsoft = await new standIns.microsoft().start();
  onTestFinished(reroute(microsoft));
  onTestFinished(() => microsoft.stop());
  useSettings({ ...microsoft.env(), AUTH_MICROSOFT_IMPORTED_TENANTS: WORK_TENANT });
  return microsoft;
}

/** A passkey that the old app registered, with its id and public key in base64. */
function oldPasskey(userHandle) {
  const passkey = Object.assign(new TestPasskey(), { userHandle: Buffer.from(userHandle).toString("base64url") });
  const attestation = Buffer.from(JSON.parse(passkey.attest("")).response.attestationObject, "base64url");
  const { credentialID, credentialPublicKey } = parseAuthenticatorData(
    decodeAttestationObject(attestation).get("authData"),
  );
  const [id, publicKey] = [credentialID, credentialPublicKey].map((bytes) => Buffer.from(bytes).toString("base64"));
  return { passkey, id, publicKey };
}

async function userOf(passkey) {
  const browser = new TestBrowser();
  await passkey.signIn(browser);
  return browser.userId();
}

describe("from ASP.NET Core Identity", () => {
  test.each([2, 3])("a password of format %i works by address and by user name, and is rehashed", async (version) => {
    const user = aspNetUser({ UserName: `Zoë${version}`, PasswordHash: makeAspNetHash("Pa55 wörd!", { version }) });
    await fromIdentity({ Users: [user] });
    expect((await tryPassword(user.Email)).at.query.error).toBe("wrong_password");
    expect(await (await tryPassword(user.Email, "Pa55 wörd!")).userId()).toBe(user.Id);
    expect((await db().password.findUnique({ where: { userId: user.Id } })).hash).toMatch(/^\$argon2id\$/);
    expect(await (await tryPassword(`ZOË${version}`, "Pa55 wörd!")).userId()).toBe(user.Id);
  });

  test.each([{ LockoutEnd: "9999-12-31 23:59:59.9999999 +00:00" }, { LockoutEndDateUtc: "9999-12-31 23:59:59.997" }])(
    "a banned user stays out: %j",
    async (ban) => {
      const user = withPassword(ban);
      await fromIdentity({ Users: [user] });
      expect((await tryPassword(user.Email)).at.query.error).toBe("locked_for_good");
    },
  );

  test("the authenticator app works, and each recovery code works once", async () => {
    const user = withPassword({ TwoFactorEnabled: 1 });
    const { base32 } = new Secret();
    const values = { AuthenticatorKey: base32, RecoveryCodes: "7BC4D-FG2HJ;0a1b2c3d" };
    await fromIdentity({ Users: [user], UserTokens: tokenRows(user, "[AspNetUserStore]", values) });

    async function enter(code) {
      const browser = await tryPassword(user.Email);
      expect(browser.at.page).toBe("/sign-in/second-factor");
      await browser.submit({ code });
      return (await browser.session())?.user.id;
    }
    for (const code of [totpCode(base32), "7BC4D-FG2HJ", "0a1b2c3d"]) expect(await enter(code)).toBe(user.Id);
    expect(await enter("7BC4D-FG2HJ")).toBeUndefined();
  });

  test.each([
    ["whose second factor was SMS", { TwoFactorEnabled: 1 }, {}],
    ["whom a column marks", { IsStaff: 1 }, { columns: { IsStaff: "secondFactor" } }],
  ])("one %s proves their mailbox, and sets up a second factor", async (_, changes, options) => {
    const user = withPassword(changes);
    await fromIdentity({ Users: [user] }, options);
    const browser = await tryPassword(user.Email);
    expect(browser.at.page).toBe("/sign-in/code");
    const early = await browser.post("/sign-in/set-up/submit", { attempt: browser.at.query.attempt, code: "000000" });
    expect(early.page).toBe("/sign-in/code");
    expect((await browser.submit({ code: await inbox.nextCode(user.Email.toLowerCase()) })).page).toBe(
      "/sign-in/set-up",
    );
    expect(await browser.session()).toBeNull();

    const { pause } = await findAttempt(await visitOf(browser), browser.at.query.attempt);
    await browser.submit({ code: totpCode(pause.secret) });
    expect(await browser.userId()).toBe(user.Id);
  });

  test("a login signs its user in, and its sealed tokens refresh before that", async () => {
    const acme = await useStandIn();
    const [user, person] = [aspNetUser(), makePerson()];
    const { access_token, refresh_token } = await acme.mintTokens(person, "openid offline_access");
    const values = { access_token, refresh_token, expires_at: "2020-03-01T12:34:56.1234567+00:00" };
    const UserLogins = [{ LoginProvider: "OpenIdConnect", ProviderKey: person.sub, UserId: user.Id }];
    const tables = { Users: [user], UserLogins, UserTokens: tokenRows(user, "OpenIdConnect", values) };
    await fromIdentity(tables, { schemes: { OpenIdConnect: "acme" } });

    const account = await db().account.findFirst({ where: { userId: user.Id } });
    expect(account.refresh_token).not.toContain(refresh_token);
    const { accessToken } = await getAccessToken(user.Id, "acme");
    expect(acme.requests("refresh")).toMatchObject([{ form: { refresh_token } }]);
    expect(acme.accepts(accessToken)).toBe(true);
    expect(await (await signedInBrowser(acme, person)).userId()).toBe(user.Id);
  });

  test.each([WORK_TENANT, PERSONAL_TENANT])(
    "a Microsoft account is matched by its Graph id, never by address (%s)",
    async (tid) => {
      const microsoft = await useMicrosoft();
      const person = makePerson({ tid });
      const { oid } = microsoft.idsOf(person);
      const graphId = tid === WORK_TENANT ? oid : oid.replaceAll("-", "").slice(16);
      const user = aspNetUser();
      const tables = {
        Users: [user],
        UserLogins: [{ LoginProvider: "Microsoft", ProviderKey: graphId.toUpperCase(), UserId: user.Id }],
      };
      await fromIdentity(tables);

      const stranger = new TestBrowser();
      await stranger.through(microsoft, makePerson({ tid, email: user.Email }));
      expect(await stranger.session()).toBeNull();
      expect(await (await signedInBrowser(microsoft, person)).userId()).toBe(user.Id);

      await fromIdentity(tables);
      expect(await db().account.findMany({ where: { userId: user.Id } })).toMatchObject([
        { providerAccountId: `${tid}:${oid}` },
      ]);
    },
  );

  test("a Microsoft account that came by OpenID Connect is matched by its sub", async () => {
    const microsoft = await useMicrosoft();
    const sub = "Zk3vQ1xT7pLm_2aHs9RwYb4NcE8uJd-6GfKo0iVtXqA";
    const [person, user] = [makePerson({ tid: WORK_TENANT, sub }), aspNetUser()];
    const login = { LoginProvider: "OpenIdConnect", ProviderKey: sub, UserId: user.Id };
    await fromIdentity({ Users: [user], UserLogins: [login] }, { schemes: { OpenIdConnect: "microsoft" } });
    expect(await (await signedInBrowser(microsoft, person)).userId()).toBe(user.Id);
  });

  test("whoever proves an unconfirmed address inherits nothing of the imported user", async () => {
    const acme = await useStandIn();
    const user = withPassword({ EmailConfirmed: 0 });
    const email = user.Email.toLowerCase();
    await fromIdentity({ Users: [user] });

    await new TestBrowser().post("/forgot-password/submit", { email });
    for (const { subject } of await inbox.mails(email)) expect(subject).not.toMatch(/\d{8}/);
    const ownerId = await (await signedInBrowser(acme, makePerson({ email }))).userId();
    expect(ownerId).not.toBe(user.Id);
    expect(await (await tryPassword(email)).userId()).toBe(user.Id);
  });

  test("a user proves their hinted address after signing in", async () => {
    const user = withPassword({ EmailConfirmed: 0 });
    const email = user.Email.toLowerCase();
    await fromIdentity({ Users: [user] });
    const browser = await tryPassword(user.UserName);
    expect((await browser.session()).user.email).toBeNull();

    await browser.post("/security/email/request", { email });
    await browser.post("/security/email/confirm", { code: await inbox.nextCode(email) });
    expect(await db().user.findUnique({ where: { id: user.Id } })).toMatchObject({ email, emailHint: null });
  });

  test("passwords, locks and passkeys come from PostgreSQL, under snake_case names", async () => {
    const { passkey, id, publicKey } = oldPasskey("7001");
    const url = await oldDatabase(`
      CREATE TABLE asp_net_users (id int, user_name text, password_hash text, lockout_end timestamptz, lockout_enabled bool);
      INSERT INTO asp_net_users SELECT n, 'pg' || n, '${makeAspNetHash(PASSWORD)}', NULL, true FROM generate_series(7001, 8001) n;
      UPDATE asp_net_users SET lockout_end = 'infinity' WHERE id = 8001;
      CREATE TABLE asp_net_user_passkeys (credential_id bytea, user_id int, data jsonb);
      INSERT INTO asp_net_user_passkeys VALUES (decode('${id}', 'base64'), 7001,
        '{"PublicKey": "${publicKey}", "Name": null, "SignCount": 0, "Transports": ["usb", "nfc"]}')`);
    await bring(aspnet, url, { nobodyHas: ["TwoFactorEnabled"] });

    expect(await (await tryPassword("pg8000")).userId()).toBe("8000");
    expect((await tryPassword("pg8001")).at.query.error).toBe("locked_for_good");
    expect(await userOf(passkey)).toBe("7001");
  });
});

describe("from Auth.js", () => {
  test("accounts, tokens and passkeys work", async () => {
    const [acme, microsoft] = [await useStandIn(), await useMicrosoft()];
    const [person, atWork] = [makePerson(), makePerson({ sub: "AAbb-pairwise_Sub" })];
    const tokens = await acme.mintTokens(person, "openid calendar");
    const { passkey, id, publicKey } = oldPasskey(randomUUID());
    const url = await oldDatabase(`
      CREATE TABLE "User" (id text, name text, email text, "emailVerified" timestamp(3), image text);
      INSERT INTO "User" VALUES ('cm1', 'Tova Brandt', '${person.email}', '2024-05-06 07:08:09', NULL),
        ('cm2', NULL, 'Omar@example.com', NULL, NULL);
      CREATE TABLE "Account" ("userId" text, type text, provider text, "providerAccountId" text, access_token text,
        expires_at int, scope text);
      INSERT INTO "Account" VALUES
        ('cm1', 'oidc', 'acme', '${person.sub}', '${tokens.access_token}', 2000000000, 'openid,calendar'),
        ('cm2', 'oidc', 'microsoft-entra-id', '${atWork.sub}', NULL, NULL, NULL),
        ('cm2', 'webauthn', 'passkey', '${id}', NULL, NULL, NULL);
      CREATE TABLE "Authenticator" ("credentialID" text, "userId" text, "credentialPublicKey" text, counter int);
      INSERT INTO "Authenticator" VALUES ('${id}', 'cm2', '${publicKey}', 0)`);
    await bring(authjs, url);

    expect(await db().user.findMany({ where: { id: { startsWith: "cm" } }, orderBy: { id: "asc" } })).toMatchObject([
      { name: "Tova Brandt", email: person.email, emailVerified: new Date("2024-05-06T07:08:09Z") },
      { email: null, emailHint: "omar@example.com" },
    ]);
    expect(await getAccessToken("cm1", "acme", { scopes: ["calendar"] })).toMatchObject({
      accessToken: tokens.access_token,
      expiresAt: new Date(2e12),
    });
    expect(await (await signedInBrowser(acme, person)).userId()).toBe("cm1");
    expect(await (await signedInBrowser(microsoft, atWork)).userId()).toBe("cm2");
    expect(await userOf(passkey)).toBe("cm2");
  });

  test("a database without the tables says what it holds", async () => {
    const url = await oldDatabase("CREATE TABLE members (id text)");
    await expect(importUsers(authjs, url)).rejects.toThrow("The source has no User. It holds: members.");
  });
});
