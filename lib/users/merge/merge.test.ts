import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { getSharedToken } from "@/lib/features/organizations/grants";
import { wasRemoved } from "@/lib/features/organizations/removals";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db, pool } from "@/lib/platform/db/client";
import { query } from "@/lib/platform/db/query";
import { table } from "@/lib/platform/db/table";
import { featureMergeParts } from "@/lib/platform/features";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { spendRecoveryCode } from "@/lib/sign-in/second-factor/recovery-codes";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { createTestDatabase } from "@/lib/testing/database";
import { giveAuthenticator, totpCode } from "@/lib/testing/factors";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { TestPasskey } from "@/lib/testing/passkey";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { tempFolder } from "@/tools/testing/folder";
import { visitOf } from "@/tools/testing/forms";
import { signInForGrant } from "@/tools/testing/grants";
import { connect } from "@/tools/testing/sso";
import { enginePart } from "./engine-part";
import { mergeUsers } from "./merge";
import { findReferences } from "./references";
import { resolveUserId } from "./resolve";

const inbox = useInbox();
const sql = async (text, ...values) => (await pool().query(text, values)).rows;
const newUser = async (wanted?) => (await makeUpSession(wanted)).user.id;
const merge = (from, into, more = {}) => mergeUsers(from, into, { actor: "cli", ...more });
const exists = async (id) => (await db().user.count({ where: { id } })) === 1;
const toUser = () => `REFERENCES ${table("User")} ON DELETE CASCADE`;

/** A schema of the owner's. In `statements`, @ stands for its name. */
async function useTables(statements) {
  const schema = `shop_${randomUUID().slice(0, 8)}`;
  onTestFinished(() => sql(`DROP SCHEMA ${schema} CASCADE`));
  await pool().query(`CREATE SCHEMA ${schema}; ${statements.replaceAll("@", schema)}`);
  return schema;
}

test("every foreign key of Lanyard's that leads to a user is some part's", async () => {
  const known = [enginePart, ...(await featureMergeParts())].flatMap(({ references }) => references);
  const found = await findReferences(db(), known);
  const unknown = found.filter(({ isOwners, name }) => isOwners && !name.includes("."));
  // That one is the example's, and so an owner's.
  expect(
    unknown.map(({ name, columns }) => [name, ...columns].join(".")),
    "Say in a `userMerge` what becomes of these rows",
  ).toEqual(["DailyFigure.userId"]);
});

test("all moves, encrypted values open, the old id resolves, and both are told", async () => {
  const acme = await useStandIn();
  const { userId: from, browser, person } = await signInForGrant(acme);
  const { user: into } = await makeUpSession({ roles: ["Editor"] });
  const events = [];
  useConfig({ events: { userMerged: (event) => events.push(event) } });
  const app = await giveAuthenticator(from, ["AAAA-BBBB"]);
  await db().user.update({ where: { id: from }, data: { roles: ["Author"] } });
  const claim = (userId, name, value) => ({ userId, name, value });
  await db().userClaim.createMany({ data: [claim(from, "a", 1), claim(from, "b", 1), claim(into.id, "a", 2)] });
  await db().password.createMany({ data: [from, into.id].map((userId) => ({ userId, hash: userId })) });
  await db().apiKey.create({ data: { userId: from, hash: from, ending: "abcd", name: "CI" } });

  const preview = await merge(from, into.id, { dryRun: true });
  expect(preview.report).toMatchObject({
    moved: { Account: 1, UserClaim: 1, AuthenticatorApp: 1 },
    ended: { ApiKey: 1, Password: 1, Session: 1, UserClaim: 1 },
  });
  expect(await browser.userId()).toBe(from);
  expect(await inbox.mails(into.email)).toEqual([]);
  expect(await merge(from, into.id)).toEqual(preview);

  expect(await browser.session()).toBeNull();
  const include = { password: true, claims: { orderBy: { name: "asc" } }, apiKeys: true };
  expect(await db().user.findUnique({ where: { id: into.id }, include })).toMatchObject({
    email: into.email,
    roles: ["Visitor", "Editor", "Author"],
    password: { hash: into.id },
    claims: [{ value: 2 }, { value: 1 }],
    apiKeys: [],
  });
  expect(await getAccessToken(into.id, "acme")).toMatchObject({ ok: true });
  expect(await spendRecoveryCode(into.id, "AAAA-BBBB")).toBe(true);
  expect((await browser.through(acme, person)).page).toBe("/sign-in/second-factor");
  await browser.submit({ code: app.code() });
  expect(await browser.userId()).toBe(into.id);
  expect(await db().auditEvent.count({ where: { type: "signed_up", userId: into.id } })).toBe(1);
  expect((await inbox.nextMail(person.email, /merged/)).text).toContain(into.email);
  expect((await inbox.nextMail(into.email, /merged/)).text).toContain(person.email);
  await finishBackgroundWork();
  expect(events).toMatchObject([{ user: { id: into.id }, from: { id: from } }]);

  const last = await newUser();
  await merge(into.id, last);
  expect(await Promise.all([from, into.id, last].map(resolveUserId))).toEqual([last, last, last]);
});

test("a passkey signs in as the kept user, and a shared grant goes on working as theirs", async () => {
  useConfig({ features: { organizations: true } });
  const [acme, slug, passkey] = [await useStandIn(), randomUUID(), new TestPasskey()];
  const browser = await signInAs({ organizations: [{ slug, role: "owner" }] });
  const [from, into] = [await browser.userId(), await newUser()];
  await passkey.add(browser);
  await browser.approve(acme, makePerson(), await browser.post(`/orgs/${slug}/grants/connect`, { provider: "acme" }));

  expect((await merge(from, into)).report.moved).toMatchObject({ Authenticator: 1, SharedGrant: 1 });
  await passkey.signIn(browser);
  expect(await browser.userId()).toBe(into);
  const { id, organizationId } = await db().sharedGrant.findFirstOrThrow({ where: { userId: into } });
  await db().sharedGrant.update({ where: { id }, data: { expires_at: 1 } });
  expect(await acme.accepts((await getSharedToken(organizationId, "acme", { waitMs: 20_000 })).accessToken)).toBe(true);
});

test("a lock on either user, one user twice and an unknown user are refused", async () => {
  const [one, locked] = [await newUser(), await newUser()];
  await db().user.update({ where: { id: locked }, data: { lockedUntil: new Date(Date.now() + 60_000) } });
  const results = [await merge(one, locked), await merge(locked, one), await merge(one, one), await merge("x", one)];
  expect(results.map(({ error }) => error)).toEqual([
    "merge_locked",
    "merge_locked",
    "merge_same_user",
    "no_such_user",
  ]);
});

describe("the owner's tables", () => {
  test("move, by any key that names the user, also in partitions", async () => {
    const slug = randomUUID();
    const [from, into] = [await newUser({ organizations: [{ slug }] }), await newUser()];
    const shop = await useTables(`
      CREATE TABLE @."Order" (buyer text ${toUser()}, "sold by" text REFERENCES ${table("User")} ON DELETE SET NULL);
      CREATE TABLE @.mail (email text REFERENCES ${table("User")} (email));
      CREATE TABLE @.desk (org text, who text, FOREIGN KEY (org, who) REFERENCES ${table("Member")} ON DELETE CASCADE);
      CREATE TABLE @.log (who text ${toUser()}, n int) PARTITION BY LIST (n);
      CREATE TABLE @.log1 PARTITION OF @.log FOR VALUES IN (1); CREATE TABLE @.log2 PARTITION OF @.log DEFAULT;
      INSERT INTO @."Order" VALUES ('${from}', '${from}'); INSERT INTO @.log VALUES ('${from}', 1), (NULL, 2);
      INSERT INTO @.mail SELECT email FROM ${table("User")} WHERE id = '${from}';
      INSERT INTO @.desk SELECT "organizationId", "userId" FROM ${table("Member")} WHERE "userId" = '${from}'`);
    await db().dailyFigure.create({ data: { userId: from, day: new Date(), value: 7 } });

    expect((await merge(from, into)).report.moved).toMatchObject({ DailyFigure: 1, [`${shop}.mail`]: 1 });
    expect(await sql(`SELECT * FROM ${shop}."Order"`)).toEqual([{ buyer: into, "sold by": into }]);
    expect(await sql(`SELECT who FROM ${shop}.desk`)).toEqual([{ who: into }]);
    expect(await sql(`SELECT who FROM ${shop}.log ORDER BY n`)).toEqual([{ who: into }, { who: null }]);
  });

  test("refuse a conflict or a loss by name, until the hook settles it", async () => {
    const [from, into] = [await newUser(), await newUser()];
    const shop = await useTables(`
      CREATE TABLE @.cart (who text UNIQUE DEFERRABLE INITIALLY DEFERRED ${toUser()});
      CREATE TABLE @.follow (a text ${toUser()}, b text ${toUser()}, CHECK (a <> b));
      CREATE TABLE @.visit (session text REFERENCES ${table("Session")} ON DELETE CASCADE);
      INSERT INTO @.cart VALUES ('${from}'), ('${into}'); INSERT INTO @.follow VALUES ('${from}', '${into}');
      INSERT INTO @.visit SELECT id FROM ${table("Session")} WHERE "userId" = '${from}'`);
    const { error, report } = await merge(from, into);
    expect(error).toBe("merge_conflict");
    expect(report.conflicts).toEqual([
      { table: `${shop}.visit`, reason: "lost" },
      { table: `${shop}.cart`, reason: "duplicate" },
      { table: `${shop}.follow`, reason: "constraint" },
    ]);
    expect(await exists(from)).toBe(true);

    async function settleMerge({ from, db }) {
      await db.$executeRawUnsafe(`DELETE FROM ${shop}.cart WHERE who = $1`, from.id);
      for (const name of ["follow", "visit"]) await db.$executeRawUnsafe(`DELETE FROM ${shop}.${name}`);
    }
    useConfig({ hooks: { settleMerge } });
    expect((await merge(from, into, { dryRun: true })).ok).toBe(true);
    expect(await sql(`SELECT FROM ${shop}.cart`)).toHaveLength(2);
    expect((await merge(from, into)).ok).toBe(true);
    expect(await sql(`SELECT who FROM ${shop}.cart`)).toEqual([{ who: into }]);
  });

  test("move in an app that keeps Lanyard's tables apart, whatever their names", { timeout: 60_000 }, async () => {
    const { url, stop } = await createTestDatabase({ migrated: false, plain: true });
    onTestFinished(stop);
    const options = {
      cwd: tempFolder({ "package.json": "{}", "lanyard.config.ts": "export const config = {};" }),
      env: { ...process.env, DATABASE_URL: url },
    };
    const lanyard = (...args) =>
      promisify(execFile)(process.execPath, [resolve("lib/cli/lanyard.js"), ...args], options);
    await lanyard("migrate");
    await query(
      url,
      `INSERT INTO lanyard."User" (id) VALUES ('old'), ('kept');
       INSERT INTO lanyard."Password" ("userId", hash) VALUES ('old', 'hash');
       CREATE TABLE public."User" (id text PRIMARY KEY);
       CREATE TABLE public."Session" ("userId" text REFERENCES lanyard."User" ON DELETE CASCADE, own text REFERENCES public."User");
       INSERT INTO public."User" VALUES ('old'); INSERT INTO public."Session" VALUES ('old', 'old')`,
    );
    expect((await lanyard("user", "merge", "old", "kept")).stdout).toContain("public.Session: 1");
    expect(await query(url, 'SELECT * FROM public."Session"')).toEqual([{ userId: "kept", own: "old" }]);
    expect(
      await query(url, 'SELECT id, hash FROM lanyard."User" LEFT JOIN lanyard."Password" ON "userId" = id'),
    ).toEqual([{ id: "kept", hash: "hash" }]);
  });

  // MERGE_ROWS=1000000 tries a large table.
  test("move in more than one batch", { timeout: 120_000 }, async () => {
    const rows = Number(process.env.MERGE_ROWS ?? 50_001);
    const [from, into] = [await newUser(), await newUser()];
    const shop = await useTables(`
      CREATE TABLE @.note AS SELECT n, '${from}'::text AS who FROM generate_series(1, ${rows}) n;
      CREATE INDEX ON @.note (who); ALTER TABLE @.note ADD FOREIGN KEY (who) ${toUser()}`);
    expect((await merge(from, into)).report.moved).toEqual({ [`${shop}.note`]: rows });
    expect(await sql(`SELECT who, count(*)::int FROM ${shop}.note GROUP BY who`)).toEqual([{ who: into, count: rows }]);
  });
});

describe("organizations", () => {
  test("the higher role wins, and a removal stays", async () => {
    const [a, b, c] = ["a", "b", "c"].map((letter) => letter + randomUUID());
    const from = await newUser({ organizations: [{ slug: a, role: "owner" }, { slug: b }, { slug: c }] });
    const into = await newUser({ organizations: [{ slug: a }, { slug: b, role: "admin" }] });
    const { id } = await db().organization.create({ data: { slug: randomUUID(), name: "Old" } });
    await db().removedMember.create({ data: { organizationId: id, userId: from } });
    await merge(from, into);
    const members = await db().member.findMany({ where: { userId: into }, orderBy: { organization: { slug: "asc" } } });
    expect(members.map(({ role }) => role)).toEqual(["owner", "admin", "member"]);
    expect(await wasRemoved(db(), id, into)).toBe(true);
  });

  test("a directory's entry moves, unless it is deactivated", async () => {
    const [from, into] = [await newUser(), await newUser()];
    const data = { slug: randomUUID(), name: "Acme", directory: { create: {} } };
    const { id: organizationId } = await db().organization.create({ data });
    const entry = { organizationId, userId: from, nameKey: "a", email: "a@example.com", attributes: {}, active: false };
    const where = { id: (await db().scimUser.create({ data: entry })).id };
    expect((await merge(from, into)).error).toBe("merge_directory");
    await db().scimUser.update({ where, data: { active: true } });
    await merge(from, into);
    expect((await db().scimUser.findUnique({ where })).userId).toBe(into);
  });

  test("a suspension is not merged away", async () => {
    const organizations = [{ slug: randomUUID() }];
    const [from, into] = [await newUser({ organizations }), await newUser({ organizations })];
    await db().member.updateMany({ where: { userId: from }, data: { suspendedFor: "disabled" } });
    expect((await merge(from, into)).error).toBe("merge_standing");
  });

  test("a connection's member must be the one who is kept, and a former one brings no unproved way in", async () => {
    useConfig({ features: { organizations: true } });
    const { user } = await (await connect()).link();
    const into = await newUser();
    expect((await merge(user.id, into)).error).toBe("merge_company_account");
    await db().member.deleteMany({ where: { userId: user.id } });
    expect((await merge(user.id, into)).report.ended).toMatchObject({ Account: 1, Password: 1 });
    expect(await db().user.count({ where: { id: into, password: null, accounts: { none: {} } } })).toBe(1);
  });
});

describe.runIf(process.env.TEST_DATABASE_URL)("at the same time", () => {
  const waiting = "SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()";
  const untilOneWaits = () => expect.poll(() => sql(waiting), { timeout: 10_000 }).not.toEqual([]);

  /** Merges while `signIn` waits for it, and says where that has led. */
  async function mergeDuring(from, into, signIn) {
    let signingIn;
    async function settleMerge({ db }) {
      signingIn = signIn();
      await untilOneWaits();
      // Or the two would deadlock.
      await db.$executeRaw`SELECT FROM ${table("Account")} WHERE "userId" = ${from} FOR UPDATE NOWAIT`;
    }
    useConfig({ hooks: { settleMerge } });
    expect((await merge(from, into)).ok).toBe(true);
    return signingIn;
  }

  test("a sign-in that writes to its user waits without holding the account, and goes on as the kept user", async () => {
    const [acme, person, late] = [await useStandIn(), makePerson(), new TestBrowser()];
    const [from, into] = [await (await signedInBrowser(acme, person)).userId(), await newUser()];
    await mergeDuring(from, into, () => late.through(acme, { ...person, picture: "https://images.example/new.png" }));
    expect(await late.userId()).toBe(into);
  });

  test("a sign-in that would pause for the user who goes is told to start again", async () => {
    const [acme, person, late] = [await useStandIn(), makePerson(), new TestBrowser()];
    const [from, into] = [await (await signedInBrowser(acme, person)).userId(), await newUser()];
    await giveAuthenticator(from);
    const { page, query } = await mergeDuring(from, into, () => late.through(acme, person));
    expect([page, query.error, await late.session()]).toEqual(["/sign-in", "expired", null]);
  });

  test("a set-up for the user who goes stores nothing", async () => {
    const [acme, person, late] = [await useStandIn(), makePerson(), new TestBrowser()];
    const [from, into] = [await (await signedInBrowser(acme, person)).userId(), await newUser()];
    await db().user.update({ where: { id: from }, data: { secondFactorRequired: true } });
    const { attempt } = (await late.through(acme, person)).query;
    const { secret } = (await findAttempt(await visitOf(late), attempt)).pause;
    const { query } = await mergeDuring(from, into, () => late.submit({ code: totpCode(secret) }));
    expect([query.error, await late.session()]).toEqual(["expired", null]);
    expect(await db().authenticatorApp.count({ where: { userId: into } })).toBe(0);
  });

  test("of two opposite merges, one happens", async () => {
    const [one, two] = [await newUser(), await newUser()];
    const results = await Promise.all([merge(one, two), merge(two, one)]);
    expect(results.map(({ error = "ok" }) => error).sort()).toEqual(["no_such_user", "ok"]);
    expect([await exists(one), await exists(two)].sort()).toEqual([false, true]);
  });

  test("a refresh keeps its tokens, and a sign-in gets no session of the user who is gone", async () => {
    const acme = await useStandIn();
    const { userId: from, person, token, change, row } = await signInForGrant(acme);
    const into = await newUser();
    const before = await change({ expires_at: 1 });
    const late = new TestBrowser();
    let signingIn;
    async function settleMerge() {
      expect(await token()).toMatchObject({ ok: true });
      signingIn = late.through(acme, person);
      await untilOneWaits();
    }
    useConfig({ hooks: { settleMerge } });
    expect((await merge(from, into)).ok).toBe(true);
    await signingIn;
    expect([into, undefined]).toContain((await late.session())?.user.id);
    expect((await row()).generation).toBeGreaterThan(before.generation);
    await change({ expires_at: 1 });
    expect(await getAccessToken(into, "acme", { waitMs: 20_000 })).toMatchObject({ ok: true });
  });

  test("a command that is killed halfway leaves two whole users", { timeout: 40_000 }, async () => {
    const [from, into] = [await newUser({ organizations: [{ slug: randomUUID() }] }), await newUser()];
    const shop = await useTables(`
      CREATE TABLE @.a (who text ${toUser()}); CREATE TABLE @.b (who text ${toUser()});
      INSERT INTO @.a VALUES ('${from}'); INSERT INTO @.b VALUES ('${from}')`);
    const command = (...more) =>
      execFile(process.execPath, ["lib/cli/lanyard.js", "user", "merge", from, into, ...more]);
    await db().$transaction(async (tx) => {
      await tx.$executeRawUnsafe(`LOCK ${shop}.b`);
      const child = command();
      onTestFinished(() => void child.kill());
      const waiting = `SELECT FROM pg_locks WHERE NOT granted AND relation = '${shop}.b'::regclass`;
      await expect.poll(() => sql(waiting), { timeout: 15_000 }).toHaveLength(1);
      child.kill("SIGKILL");
      await once(child, "exit");
    });
    expect(await sql(`SELECT who FROM ${shop}.a`)).toEqual([{ who: from }]);
    expect(await db().member.count({ where: { userId: into } })).toBe(0);

    const printed = (await command("--dry-run").stdout.toArray()).join("");
    expect(printed).toContain(`Moves     ${shop}.a: 1`);
    expect(await exists(from)).toBe(true);
    expect((await merge(from, into)).ok).toBe(true);
  });
});

describe("self-service", () => {
  async function meet() {
    useConfig({ merging: true });
    const [acme, other] = [await useStandIn("acme"), await useStandIn("other")];
    const person = makePerson();
    const from = await (await signedInBrowser(other, person)).userId();
    const own = makePerson();
    const browser = await signedInBrowser(acme, own);
    const offer = async () => (await browser.link(other, person)).query.attempt;
    const send = (attempt, from = browser) => from.post("/sign-in/merge/submit", { attempt, understood: "on" });
    return { browser, from, into: await browser.userId(), offer, send, signInAgain: () => browser.through(acme, own) };
  }

  test("a link offers a merge, which takes the other's second factor and a confirmation", async () => {
    const { browser, from, into, offer, send } = await meet();
    const app = await giveAuthenticator(from);
    const attempt = await offer();
    expect(browser.at.page).toBe("/sign-in/merge");
    expect((await send(attempt)).page).toBe("/sign-in/second-factor");
    expect((await send(attempt, await browser.copy())).query.error).toBe("expired");
    expect((await browser.submit({ code: app.wrongCode })).query.error).toBeDefined();
    expect((await browser.submit({ code: app.code() })).page).toBe("/sign-in/merge");
    expect((await send(attempt, await signInAs())).query.error).toBe("expired");
    expect(await exists(from)).toBe(true);

    expect((await send(attempt)).query.notice).toBe("users_merged");
    expect([await browser.userId(), await resolveUserId(from)]).toEqual([into, into]);
    expect(await getAccessToken(into, "other")).toMatchObject({ ok: true });
  });

  test("a remembered browser gives its own user's second factor too", async () => {
    const { browser, into, offer, send, signInAgain } = await meet();
    const app = await giveAuthenticator(into);
    await signInAgain();
    await browser.submit({ code: app.code(), remember: "on" });
    const attempt = await offer();
    expect((await send(attempt)).page).toBe("/sign-in/second-factor");
    expect((await browser.submit({ code: app.code(1) })).page).toBe("/sign-in/merge");
    expect((await send(attempt)).query.notice).toBe("users_merged");
  });

  const change = (id, data) => db().user.update({ where: { id }, data });

  test("where a second factor is required, none is set up for the user who goes", async () => {
    const { browser, from, into, offer, send, signInAgain } = await meet();
    const app = await giveAuthenticator(into);
    useConfig({ merging: true, secondFactor: { required: true } });
    await signInAgain();
    await browser.submit({ code: app.code() });
    const attempt = await offer();
    expect((await send(attempt)).page).toBe("/sign-in/merge");
    expect((await send(attempt)).query.notice).toBe("users_merged");
    expect([await browser.userId(), await exists(from)]).toEqual([into, false]);
  });

  test("a role that needs a second factor brings the other's app, which the kept user must then give", async () => {
    const { browser, from, into, offer, send, signInAgain } = await meet();
    useConfig({ merging: true, secondFactor: { required: ["Editor"] } });
    await change(from, { roles: ["Editor"] });
    const app = await giveAuthenticator(from);
    const attempt = await offer();
    await send(attempt);
    await browser.submit({ code: app.code() });
    expect((await send(attempt)).query.notice).toBe("users_merged");
    expect(await browser.session()).toBeNull();
    await signInAgain();
    await browser.submit({ code: app.code(1) });
    expect(await browser.userId()).toBe(into);
  });

  test("an imported user who had SMS proves their mailbox, and the kept user must then set a factor up", async () => {
    const { browser, from, into, offer, send, signInAgain } = await meet();
    const { email } = await change(from, { secondFactorRequired: true, mailsCodeBeforeSetUp: true });
    const attempt = await offer();
    for (const _ of ["asked", "not skipped"]) expect((await send(attempt)).page).not.toBe("/sign-in/merge");
    expect(await exists(from)).toBe(true);
    await browser.post("/sign-in/code/submit", { attempt, code: await inbox.nextCode(email) });
    expect((await send(attempt)).query.notice).toBe("users_merged");
    expect([await browser.session(), await resolveUserId(from)]).toEqual([null, into]);

    await signInAgain();
    const kept = await db().user.findUnique({ where: { id: into } });
    expect((await browser.submit({ code: await inbox.nextCode(kept.email) })).page).toBe("/sign-in/set-up");
  });

  async function removeFromOwn({ from, into }) {
    const [members, removals] = [{ create: { userId: from, role: "member" } }, { create: { userId: into } }];
    await db().organization.create({ data: { slug: randomUUID(), name: "Acme", members, removals } });
  }
  test.each([
    ["merge_administrator", ({ from }) => change(from, { roles: ["Admin"] })],
    ["merge_administrator", ({ into }) => change(into, { roles: ["Admin"] })],
    ["locked", ({ from }) => change(from, { lockedUntil: new Date(Date.now() + 60_000) })],
    ["merge_standing", removeFromOwn],
    ["merge_off", () => useConfig({ merging: false })],
  ])("%s refuses it even after the preview", async (error, meanwhile) => {
    const met = await meet();
    const attempt = await met.offer();
    expect((await met.send(attempt)).page).toBe("/sign-in/merge");
    await meanwhile(met);
    expect((await met.send(attempt)).query.error).toBe(error);
    expect(await exists(met.from)).toBe(true);
  });
});

test("an administrator merges only once the owner has turned that on", async () => {
  const admin = await signInAs({ roles: ["Admin"] });
  const form = { from: await newUser(), into: await newUser(), understood: "on" };
  expect((await admin.post("/admin/merge/submit", form)).query.error).toBe("merge_off");
  useConfig({ merging: true });
  await admin.post("/admin/merge/submit", { ...form, understood: "" });
  expect(await exists(form.from)).toBe(true);
  expect((await admin.post("/admin/merge/submit", form)).query.notice).toBe("users_merged");
  const event = await db().auditEvent.findFirst({ where: { type: "user_merged", userId: form.into } });
  expect(event.actor).toBe(await admin.userId());
});
