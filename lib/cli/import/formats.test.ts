import { createCipheriv, randomBytes, randomUUID, scryptSync } from "node:crypto";
import { join } from "node:path";
import { hashSync as argon2 } from "@node-rs/argon2";
import { hashSync as bcrypt } from "@node-rs/bcrypt";
import { Secret } from "otpauth";
import { describe, expect, onTestFinished, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { db } from "@/lib/platform/db/client";
import { query } from "@/lib/platform/db/query";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { matchesHash } from "@/lib/sign-in/passwords/password-hash";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { totpCode } from "@/lib/testing/factors";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { oldDatabase, toCsv } from "@/tools/testing/exports";
import { tempFolder } from "@/tools/testing/folder";
import { visitOf } from "@/tools/testing/forms";
import { newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { auth0 } from "./auth0";
import { authjs } from "./authjs";
import { clerk } from "./clerk";
import { firebase } from "./firebase";
import { importUsers } from "./import-users";
import { supabase } from "./supabase";

const inbox = useInbox();

const BCRYPT = bcrypt(PASSWORD, 4);
const signerKey = randomBytes(64);
const environment = {
  FIREBASE_HASH_CONFIG: `hash_config {\n algorithm: SCRYPT,\n base64_signer_key: ${signerKey.toString("base64")},\n base64_salt_separator: Bw==,\n rounds: 8,\n mem_cost: 4,\n}`,
};
const firebaseKey = scryptSync(PASSWORD, "salt\x07", 32, { N: 16, r: 8 });
const firebaseHash = createCipheriv("aes-256-ctr", firebaseKey, Buffer.alloc(16)).update(signerKey).toString("base64");

const lines = (rows) => rows.map((row) => JSON.stringify(row)).join("\n");
const newUser = (more = {}): Record<string, string> => ({ id: randomUUID(), email: newAddress(), ...more });
const bring = (format, files, options = {}) => importUsers(format, tempFolder(files), { environment, ...options });

/** Each product's files for users who may be `banned`, or have `sms`, an `app` key or a `sub` at Acme. */
const exportsOf = {
  clerk: (users) => ({
    "users.csv": toCsv(
      users.map(({ id, email, app, hasher = "bcrypt" }) => ({
        id,
        primary_email_address: email,
        verified_email_addresses: `old.${email}|${email}`,
        totp_secret: app,
        password_digest: BCRYPT,
        password_hasher: hasher,
      })),
    ),
    "api_users.json": lines(
      users.map(({ id, banned = false, sms, app, sub }) => ({
        id,
        banned,
        two_factor_enabled: Boolean(sms || app),
        created_at: 1_700_000_000_000,
        public_metadata: { plan: { seats: 3 } },
        external_accounts: [
          {
            provider: "oauth_custom_acme",
            provider_user_id: sub,
            verification: { status: sub ? "verified" : "unverified" },
          },
        ],
      })),
    ),
  }),
  supabase: (users) => ({
    "users.csv": toCsv(
      users.map(({ id, email, banned }) => ({
        id,
        email,
        email_confirmed_at: "2026-03-01 12:00:00.123456+00",
        encrypted_password: BCRYPT,
        banned_until: banned && "9999-12-31 00:00:00+00",
        raw_app_meta_data: JSON.stringify({ provider: "email", plan: { seats: 3 } }),
        raw_user_meta_data: JSON.stringify({ plan: "chosen by the user" }),
      })),
    ),
    "identities.csv": toCsv(
      users.map(({ id, sub }) => ({ user_id: id, provider: sub ? "acme" : "email", provider_id: sub ?? id })),
    ),
    "mfa_factors.csv": toCsv(
      users.map(({ id, sms, app }) => ({
        user_id: id,
        factor_type: sms ? "phone" : "totp",
        status: sms || app ? "verified" : "unverified",
        secret: app,
      })),
    ),
  }),
  auth0: (users) => ({
    "users.ndjson": lines(
      users.map(({ id, email, banned, sms, app, sub }) => ({
        user_id: `auth0|${id}`,
        email,
        email_verified: true,
        blocked: banned,
        multifactor: sms || app ? ["guardian"] : undefined,
        identities: [
          { provider: "auth0", user_id: id },
          ...(sub ? [{ provider: "oidc", user_id: `acme|${sub}` }] : []),
        ],
      })),
    ),
    "passwords.json": lines(users.map(({ id }) => ({ _id: { $oid: "0a1b" }, alt_id: id, passwordHash: BCRYPT }))),
    "mfa.json": lines(
      users.flatMap(({ id, app }) =>
        [{ type: "email" }, ...(app ? [{ type: "recovery-code" }, { type: "otp", otp_secret: app }] : [])].map(
          (factor) => ({ user_id: `auth0|${id}`, ...factor }),
        ),
      ),
    ),
  }),
  firebase: (users) => ({
    "users.json": JSON.stringify({
      users: users.map(({ id, email, banned, sms, sub }) => ({
        localId: id,
        email,
        emailVerified: true,
        passwordHash: firebaseHash,
        salt: btoa("salt"),
        createdAt: "1700000000000",
        disabled: banned,
        customAttributes: JSON.stringify({ plan: { seats: 3 } }),
        mfaInfo: sms && [sms === true ? { phoneInfo: "+15550100" } : sms],
        providerUserInfo: sub ? [{ providerId: "oidc.acme", rawId: sub }] : [],
      })),
    }),
  }),
};

test.each([clerk, supabase, auth0, firebase])(
  "users from $name sign in as before, and no less protected",
  async (format) => {
    const [acme, person] = [await useStandIn(), makePerson()];
    const [plain, banned, sms] = [{ sub: person.sub }, { banned: true }, { sms: true }].map(newUser);
    const files = exportsOf[format.name]([plain, banned, sms]);
    expect([...(await bring(format, files)).problems]).toEqual([]);
    const userId = format === auth0 ? `auth0|${plain.id}` : plain.id;

    expect(await matchesHash((await db().password.findUnique({ where: { userId } })).hash, "another")).toBe(false);
    expect(await (await tryPassword(plain.email)).userId()).toBe(userId);
    const user = await db().user.findUnique({ where: { id: userId }, include: { password: true, claims: true } });
    expect(user).toMatchObject({ email: plain.email, password: { hash: expect.stringMatching(/^\$argon2id\$/) } });
    expect(user.claims).toMatchObject(format === auth0 ? [] : [{ name: "plan", value: { seats: 3 } }]);
    expect(await (await signedInBrowser(acme, person)).userId()).toBe(userId);

    expect((await tryPassword(banned.email)).at.query.error).toMatch(/^locked/);
    const browser = await tryPassword(sms.email);
    expect([browser.at.page, await browser.session()]).toEqual(["/sign-in/code", null]);
    expect((await bring(format, files)).users.unchanged).toBe(3);
  },
);

test.each([clerk, supabase, auth0])("an authenticator app from $name works", async (format) => {
  const user = newUser({ app: new Secret().base32 });
  await bring(format, exportsOf[format.name]([user, newUser({ banned: true })]));
  const browser = await tryPassword(user.email);
  expect(browser.at.page).toBe("/sign-in/second-factor");
  await browser.submit({ code: totpCode(user.app) });
  expect(await browser.userId()).toContain(user.id);
});

test.each([
  ["SMS", false, { phoneInfo: "+15550100" }],
  ["SMS", true, { phoneInfo: "+15550100" }],
  ["an app whose key stays behind", ["Editor"], { totpInfo: {} }],
])("one who had %s proves their mailbox and sets up another, where required is %s", async (_, required, factor) => {
  useConfig({ secondFactor: { required } });
  const user = newUser({ sms: factor });
  await bring(firebase, exportsOf.firebase([user]));
  const browser = await tryPassword(user.email);
  expect((await browser.submit({ code: await inbox.nextCode(user.email) })).page).toBe("/sign-in/set-up");
  expect(await browser.session()).toBeNull();
  const { secret } = (await findAttempt(await visitOf(browser), browser.at.query.attempt)).pause;
  await browser.submit({ code: totpCode(secret) });
  expect(await browser.userId()).toBe(user.id);
  expect((await tryPassword(user.email)).at.page).toBe("/sign-in/second-factor");
});

describe("an export with no sign of bans or second factors", () => {
  const decisions = ({ problems }) => [...problems.keys()].map((text) => /pass (--\S+ [^\s=]+)[.=]/.exec(text)[1]);

  test.each([
    [auth0, ["blocked", "multifactor"], (id) => ({ "users.json": lines([{ user_id: id }]) })],
    [auth0, ["multifactor"], (id) => ({ "users.csv": `user_id,blocked,multifactor\n${id},,\n` })],
    [firebase, ["mfaInfo"], (id) => ({ "users.json": lines([{ localId: id }]) })],
    [supabase, ["banned_until", "factor_type"], (id) => ({ "users.json": lines([{ id }]), "mfa_factors.json": "" })],
    [
      clerk,
      ["banned", "two_factor_enabled"],
      (id) => ({ "users.json": lines([{ id }]), "api_users.json": lines([{ id }]) }),
    ],
  ])("brings nobody until the owner says that nobody has one (%#)", async (format, nobodyHas, filesOf) => {
    const id = randomUUID();
    const report = await bring(format, filesOf(id));
    expect(decisions(report)).toEqual(nobodyHas.map((field) => `--nobody-has ${field}`));
    expect(await db().user.count({ where: { id } })).toBe(0);
    expect((await bring(format, filesOf(id), { nobodyHas })).users.new).toBe(1);
  });

  test("is named in the same report as the other decisions", async () => {
    const report = await bring(auth0, { "users.json": lines([{ user_id: "okta|7", blocked: false }]) });
    expect(decisions(report)).toEqual(["--nobody-has multifactor", '--scheme "okta']);
  });

  test("needs no decision if its header has the columns", async () => {
    const report = await bring(auth0, { "users.csv": `user_id,blocked,multifactor[0]\n${randomUUID()},,\n` });
    expect(report.users.new).toBe(1);
    expect(report.format()).not.toMatch(/blocked|multifactor/);
  });

  test("is not settled by a mistyped field", async () => {
    await expect(bring(auth0, {}, { nobodyHas: ["mfa"] })).rejects.toThrow("it takes blocked or multifactor");
  });
});

test("Supabase's own schema is read from PostgreSQL", async () => {
  const [acme, person] = [await useStandIn(), makePerson()];
  const [plain, banned, sms, careful] = [{}, {}, {}, { app: new Secret().base32 }].map(newUser);
  const url = await oldDatabase(
    `CREATE TABLE users (id uuid, email varchar(255), encrypted_password varchar(255) DEFAULT '${BCRYPT}',
       email_confirmed_at timestamptz DEFAULT now(), banned_until timestamptz, deleted_at timestamptz, phone text,
       confirmed_at timestamptz GENERATED ALWAYS AS (email_confirmed_at) STORED, confirmation_token text DEFAULT '',
       raw_app_meta_data jsonb DEFAULT '{"provider": "email", "plan": "team"}', is_anonymous bool DEFAULT false,
       raw_user_meta_data jsonb DEFAULT '{"full_name": "Zoë Marlow"}');
     INSERT INTO users (id, email) VALUES ${[plain, banned, sms, careful].map(({ id, email }) => `('${id}', '${email}')`)};
     UPDATE users SET banned_until = now() + '876000 hours' WHERE id = '${banned.id}';
     CREATE TABLE identities (id uuid DEFAULT gen_random_uuid(), user_id uuid, provider text, provider_id text);
     INSERT INTO identities (user_id, provider, provider_id) VALUES ('${plain.id}', 'acme', '${person.sub}');
     CREATE TYPE factor_type AS ENUM ('totp', 'webauthn', 'phone');
     CREATE TABLE mfa_factors (user_id uuid, factor_type factor_type, secret text, status text DEFAULT 'verified');
     INSERT INTO mfa_factors VALUES ('${sms.id}', 'phone', NULL), ('${careful.id}', 'totp', '${careful.app}')`,
    "auth",
  );
  const report = await importUsers(supabase, url.replace(/schema=auth/, ""));
  expect([[...report.problems], report.users.new]).toEqual([[], 4]);

  const session = await (await tryPassword(plain.email)).session();
  expect(session).toMatchObject({ user: { id: plain.id, name: "Zoë Marlow" }, claims: { plan: "team" } });
  expect(await (await signedInBrowser(acme, person)).userId()).toBe(plain.id);
  expect((await tryPassword(banned.email)).at.query.error).toMatch(/^locked/);
  expect((await tryPassword(sms.email)).at.page).toBe("/sign-in/code");
  const browser = await tryPassword(careful.email);
  await browser.submit({ code: totpCode(careful.app) });
  expect(await browser.userId()).toBe(careful.id);
});

test.runIf(process.env.TEST_DATABASE_URL)("row security that would hide second factors stops the import", async () => {
  const [id, role] = [randomUUID(), `reader_${randomBytes(6).toString("hex")}`];
  await query(process.env.DATABASE_URL, `CREATE ROLE ${role}`);
  onTestFinished(async () => void (await query(process.env.DATABASE_URL, `DROP ROLE ${role}`)));
  const url = await oldDatabase(`
    CREATE TABLE users AS SELECT '${id}' AS id, NULL AS banned_until;
    CREATE TABLE mfa_factors AS SELECT '${id}' AS user_id, 'phone' AS factor_type, 'verified' AS status;
    ALTER TABLE mfa_factors ENABLE ROW LEVEL SECURITY;
    GRANT USAGE ON SCHEMA old TO ${role}; GRANT SELECT ON users, mfa_factors TO ${role}`);
  const asReader = `${url}&options=${encodeURIComponent(`-c role=${role}`)}`;
  await expect(importUsers(supabase, asReader)).rejects.toThrow(/row-level security policy for table "mfa_factors"/);
});

test.each([
  [clerk, { "users.csv": "id" }, "has no api_users"],
  [supabase, { "users.csv": "id" }, "has no mfa_factors"],
  [firebase, { "users.csv": "a1,a@example.com,true" }, "firebase auth:export users.json"],
])("an export that cannot say who has a second factor is refused (%#)", async (format, files, message) => {
  await expect(bring(format, files)).rejects.toThrow(message);
});

test("Clerk: a user whom the API's list lacks is left out, and a peppered hash is left behind", async () => {
  const [listed, other] = [newUser({ hasher: "bcrypt_peppered" }), newUser()];
  const files = { ...exportsOf.clerk([listed]), "users.csv": exportsOf.clerk([listed, other])["users.csv"] };
  const report = await bring(clerk, files);
  expect(report.users).toMatchObject({ new: 1, refused: 1 });
  expect(report.format()).toContain("password_digest is left behind");
  expect(await db().password.count({ where: { userId: listed.id } })).toBe(0);
});

test("Auth0: a password finds the user to whom it was linked, and CSV loses its apostrophes", async () => {
  const [acme, person, email, $oid] = [await useStandIn(), makePerson(), newAddress(), randomBytes(12).toString("hex")];
  const identities = `'${JSON.stringify([{ provider: "auth0", user_id: $oid }])}`;
  const users = [
    {
      user_id: `'acme|${person.sub}`,
      email: `'${email}`,
      email_verified: true,
      identities,
      blocked: "",
      "multifactor[0]": "",
    },
  ];
  await bring(auth0, { "users.csv": toCsv(users), "passwords.json": lines([{ _id: { $oid }, passwordHash: BCRYPT }]) });
  expect(await (await tryPassword(email)).userId()).toBe(`acme|${person.sub}`);
  expect(await (await signedInBrowser(acme, person)).userId()).toBe(`acme|${person.sub}`);
});

test("Firebase: one file of any name is a source, and its passwords need the project's parameters", async () => {
  const file = join(
    tempFolder({ "saved.json": exportsOf.firebase([newUser({ sms: true })])["users.json"] }),
    "saved.json",
  );
  expect((await importUsers(firebase, file)).format()).toContain("Set FIREBASE_HASH_CONFIG");
  expect((await importUsers(firebase, file, { environment })).users.new).toBe(1);
});

describe("an Auth.js app's own column", () => {
  const long = "é".repeat(50);
  const decomposed = "de\u0301ja\u0300 vu plum ferry";

  test.each([
    ["password", BCRYPT, PASSWORD, {}],
    ["hashedPassword", BCRYPT.replace("$2b", "$2y"), PASSWORD, {}],
    ["password_hash", bcrypt(long.slice(0, 36), 4), long, {}],
    ["pw", argon2(decomposed), decomposed, { columns: { pw: "password" } }],
    ["passwordHash", argon2(PASSWORD).replace(/(t=\d+),(p=\d+)/, "$2,$1"), PASSWORD, {}],
  ])("%s brings a password", async (column, hash, password, options) => {
    const user = newUser({ [column]: hash });
    await bring(authjs, { "User.csv": toCsv([user]) }, options);
    for (const _ of ["imported", "replaced"])
      expect(await (await tryPassword(user.email, password)).userId()).toBe(user.id);
  });

  test.each([PASSWORD, BCRYPT.replace("$04$", "$31$"), argon2(PASSWORD).replace(/m=\d+/, "m=4194304")])(
    "leaves behind what is no hash, or is too costly (%#)",
    async (password) => {
      const user = newUser({ password });
      const text = (await bring(authjs, { "User.csv": toCsv([user]) })).format();
      expect(text).toContain("The column password is left behind");
      expect(text).not.toContain(password);
      expect(await db().user.count({ where: { id: user.id, password: null } })).toBe(1);
    },
  );

  test("that marks a second factor keeps its user protected", async () => {
    const user = newUser({ password: BCRYPT, isTwoFactorEnabled: true });
    await bring(authjs, { "User.csv": toCsv([user]) });
    expect((await tryPassword(user.email)).at.page).toBe("/sign-in/code");
  });
});
