import { beforeEach, describe, expect, test } from "vitest";
import { requireCaller, route } from "@/lib/auth";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { setClaim } from "@/lib/sessions/claims/app-claims";
import { loadSession } from "@/lib/sessions/read";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator, totpCode } from "@/lib/testing/factors";
import { TestPasskey } from "@/lib/testing/passkey";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { addRole, removeSecondFactor, requireSecondFactor } from "@/lib/users/administer";
import { searchUsers } from "@/lib/users/search";
import { makeKey } from "@/tools/testing/api-keys";
import { visitOf } from "@/tools/testing/forms";
import { connect } from "@/tools/testing/sso";
import { findAttempt } from "./attempt-store";
import { savePassword } from "./passwords/password";
import { hashPassword } from "./passwords/password-hash";
import { offeredKey } from "./second-factor/authenticator-app";
import { readNewCodes } from "./second-factor/new-codes";

const PASSWORD = "marble kettle under the quince";
const SET_UP = "/sign-in/set-up";
const returnTo = "/profile?tab=1";
const inbox = useInbox();
const hash = await hashPassword(PASSWORD);

let acme;
let person;
let owner;
let userId;
let browser;

const base = {
  features: { apiKeys: true, emailCode: true, organizations: true },
  scopes: { "notes:read": "Read your notes" },
  roles: [
    { role: "Editor", claim: "urn:acme:team", value: "desk" },
    { role: "Editor", claim: "plan", value: "pro" },
  ],
};
const requireOf = (required, more = {}) => useConfig({ ...base, secondFactor: { required }, ...more });

beforeEach(async () => {
  requireOf(false);
  acme = await useStandIn("acme", {}, { CLAIMS: "team" });
  person = makePerson();
  owner = await signedInBrowser(acme, person);
  userId = await owner.userId();
  await savePassword(db(), userId, hash);
  browser = new TestBrowser();
});

const byPassword = (from = browser, to = returnTo) =>
  from.post("/sign-in/start", { email: person.email, password: PASSWORD, returnTo: to });
const secretOf = async (from) => (await findAttempt(await visitOf(from), from.at.query.attempt)).pause.secret;
const withApp = async (from = browser) => from.submit({ code: totpCode(await secretOf(from)) });

async function withPasskey(from = browser, passkey = new TestPasskey()) {
  const body = new URLSearchParams({ attempt: from.at.query.attempt });
  const options = await (await from.fetch(`${SET_UP}/new-passkey-options`, { method: "POST", body })).json();
  passkey.userHandle = options.user.id;
  return from.submit({ passkey: passkey.attest(options.challenge) }, "add-passkey");
}

async function shownCodes(from = browser) {
  const visit = await visitOf(from);
  return readNewCodes(visit, (await loadSession(visit)).id);
}

async function exchange(claims = {}) {
  const body = JSON.stringify({ provider: "acme", idToken: await acme.mintIdToken(person, { claims }) });
  return (await new TestBrowser().fetch("/api/v1/token", { method: "POST", body })).json();
}

const api = route(async (request) => Response.json(await requireCaller(request, { scope: [] })));
const statusOf = async (token) =>
  (await api(new Request(absoluteUrl("/api/notes"), { headers: { authorization: `Bearer ${token}` } }), { params: {} }))
    .status;

const ways = {
  password: () => byPassword(),
  provider: () => browser.through(acme, person, { returnTo }),
  "a first sign-in": () => browser.signIn(acme, makePerson(), { returnTo }),
  async "a sign-up"() {
    const { email } = makePerson();
    await browser.post("/sign-up/submit", { name: "Ines Marlow", email, password: PASSWORD, returnTo });
    return browser.submit({ code: await inbox.nextCode(email) });
  },
  async "a reset"() {
    await browser.post("/forgot-password/submit", { email: person.email, returnTo });
    await browser.submit({ code: await inbox.nextCode(person.email) });
    return browser.submit({ password: "seven lanterns across the estuary" });
  },
  async "a mailed code"() {
    await browser.post("/sign-in/start", { method: "code", email: person.email, returnTo });
    return browser.submit({ code: await inbox.nextCode(person.email) });
  },
  async "a link by code"() {
    await browser.through(await useStandIn("other", { kind: "oauth2" }), person, { returnTo });
    return browser.submit({ code: await inbox.nextCode(person.email) });
  },
  async "Auth.js's signIn"() {
    const { csrfToken } = await (await browser.fetch("/api/auth/csrf")).json();
    return browser.approve(
      acme,
      person,
      await browser.post("/api/auth/signin/acme", { csrfToken, callbackUrl: returnTo }),
    );
  },
};

describe.each(Object.entries({ app: withApp, passkey: withPasskey }))("setting up with %s", (_, setUp) => {
  test.each(Object.entries(ways))("by %s gives no session before, and leads on by the codes", async (name, signIn) => {
    requireOf(true);
    const users = await db().user.count();
    expect((await signIn()).page).toBe(SET_UP);
    expect(await browser.session()).toBeNull();
    expect(await db().user.count()).toBe(users);
    expect(await db().password.findUnique({ where: { userId } })).toMatchObject({ hash });

    const { page, query } = await setUp();
    expect(page).toBe("/security/recovery-codes");
    expect(await shownCodes()).toHaveLength(10);
    const end = await browser.post("/security/recovery-codes/done", { returnTo: query.returnTo });
    // A reset shows a user their other ways in first.
    expect(name === "a reset" ? end.query.returnTo : end.url.pathname + end.url.search).toBe(returnTo);
  });
});

describe("the set-up", () => {
  beforeEach(() => requireOf(true));

  test("keeps its key after a wrong code, and spends the right one", async () => {
    await byPassword();
    const secret = await secretOf(browser);
    expect((await browser.submit({ code: totpCode(secret, 5) })).query.error).toBe("wrong_setup_code");
    const code = totpCode(secret);
    await browser.submit({ code });
    const next = new TestBrowser();
    await byPassword(next);
    expect((await next.submit({ code })).query.error).toBe("wrong_second_factor");
    expect((await next.submit({ code: totpCode(secret, 1) })).page).toBe("/profile");
  });

  test("that another browser has overtaken lets nobody in", async () => {
    const late = new TestBrowser();
    await byPassword(late);
    await byPassword();
    await withApp();
    expect((await withPasskey(late)).query.error).toBe("expired");
    expect(await late.session()).toBeNull();
    expect(await db().authenticator.count({ where: { userId } })).toBe(0);
  });

  test("takes a passkey that the user has, and no stranger's", async () => {
    requireOf(false);
    const [own, strangers] = [new TestPasskey(), new TestPasskey()];
    await own.add(owner);
    await strangers.add(await signInAs());
    requireOf(true);
    expect((await own.signIn(browser)).page).toBe(SET_UP);
    const use = async (key) => browser.submit({ passkey: await key.answer(browser, SET_UP) }, "use-passkey");
    expect((await use(strangers)).query.error).toBe("wrong_account");
    expect((await use(own)).page).toBe("/security/recovery-codes");
  });

  test("with a passkey is asked for from then on, and a recovery code stands in for it", async () => {
    const passkey = new TestPasskey();
    await byPassword();
    await withPasskey(browser, passkey);
    const [code] = await shownCodes();
    const answers = [async (from) => ({ passkey: await passkey.answer(from, from.at.page) }), () => ({ code })];
    for (const answer of answers) {
      const next = new TestBrowser();
      expect((await byPassword(next)).page).toBe("/sign-in/second-factor");
      await next.submit(await answer(next));
      expect(await next.userId()).toBe(userId);
    }
  });

  test("is what a posted ID token is told to do", async () => {
    expect(await exchange()).toMatchObject({ error: "interaction_required", needs: "set-up" });
  });

  test("by single sign-on is for a user who has no other way in", async () => {
    requireOf(false);
    const org = await connect();
    const { person: withPassword } = await org.link();
    requireOf(true);
    expect((await org.start(withPassword)).at.query.error).toBe("set_up_other_way");

    const colleague = await org.signIn();
    expect(colleague.at.page).toBe(SET_UP);
    expect((await withPasskey(colleague)).page).toBe("/security/recovery-codes");
    expect(await org.roleOf(await colleague.userId())).toBe("member");
  });

  test("can be replaced, and the last one cannot be removed", async () => {
    const turnOff = async () => (await browser.post("/security/authenticator/turn-off")).query;
    const passkey = new TestPasskey();
    const remove = async () => (await browser.post("/security/passkeys/remove", { id: passkey.id })).query;
    await byPassword();
    await withApp();
    expect((await turnOff()).error).toBe("last_second_factor");
    await passkey.add(browser);
    expect((await turnOff()).notice).toBe("authenticator_removed");
    expect([(await turnOff()).error, (await remove()).error]).toEqual(["last_second_factor", "last_second_factor"]);

    const { base32 } = offeredKey((await browser.session()).user, await visitOf(browser));
    await browser.post("/security/authenticator/turn-on", { code: totpCode(base32) });
    expect((await remove()).notice).toBe("passkey_removed");
    expect(await browser.userId()).toBe(userId);
  });

  test("comes again after an administrator's reset, also in a remembered browser", async () => {
    const app = await giveAuthenticator(userId);
    await byPassword();
    await browser.submit({ code: app.code(), remember: "on" });
    await browser.post("/sign-out/submit");
    await byPassword();
    expect(await browser.userId()).toBe(userId);
    await removeSecondFactor({ userId, actor: "cli" });
    expect(await browser.session()).toBeNull();
    expect((await byPassword()).page).toBe(SET_UP);
  });
});

const rules = {
  "a rule for everybody": () => requireOf(true),
  "a role": () => addRole({ userId, actor: "cli" }, "Editor"),
  "a role from a claim": () => setClaim(userId, "plan", "pro"),
  "the owner's code": () => requireSecondFactor(userId),
  async "an administrator"() {
    await (await signInAs({ roles: ["Admin"] })).post("/admin/change", { userId, change: "require-second-factor" });
  },
};

test.each(Object.entries(rules))("%s closes what is older, until the user has one", async (_, impose) => {
  requireOf(["Editor"]);
  const key = await makeKey(owner, {}, "/security/api-keys");
  const ofSession = (await (await owner.fetch("/api/v1/token", { method: "POST" })).json()).accessToken;
  const ofIdToken = (await exchange()).accessToken;
  const state = async () => ({
    session: (await owner.session()) !== null,
    tokens: await Promise.all([key, ofSession, ofIdToken].map(statusOf)),
    listed: (await searchUsers(person.email, { lacksSecondFactor: true })).users.length,
  });
  expect(await state()).toEqual({ session: true, tokens: [200, 200, 200], listed: 0 });
  await impose();
  expect(await state()).toEqual({ session: false, tokens: [401, 401, 401], listed: 1 });

  await byPassword();
  await withApp();
  expect(await browser.userId()).toBe(userId);
  // What came from a sign-in with one factor stays closed.
  expect(await state()).toEqual({ session: false, tokens: [200, 401, 401], listed: 0 });
});

test.each([
  ["the provider, to a user", () => browser.signIn(acme, { ...person, team: "desk" }), {}],
  ["the provider, to a newcomer", () => browser.signIn(acme, makePerson({ team: "desk" })), {}],
  ["the owner's hook", () => byPassword(), { hooks: { claims: () => ({ plan: "pro" }) } }],
])("a role that this sign-in's claim gives counts: from %s", async (_, signIn, more) => {
  requireOf(["Editor"], more);
  expect((await signIn()).page).toBe(SET_UP);
  await withApp();
  expect((await browser.session()).user.roles).toContain("Editor");
});

describe("a provider's own second factor", () => {
  const values = { AUTH_ACME_SECOND_FACTOR_AMR: "mfa,hwk", AUTH_ACME_SECOND_FACTOR_ACR: "gold" };

  test.each([
    [values, { amr: ["pwd", "mfa"] }, true],
    [values, { acr: "gold" }, true],
    [values, { amr: ["pwd"], acr: "golden" }, false],
    [values, {}, false],
    [{}, { amr: ["mfa"] }, false],
    [{ AUTH_ACME_SECOND_FACTOR: "true" }, {}, true],
  ])("with %j and the claims %j counts: %s", async (settings, claims, counts) => {
    useSettings(settings);
    requireOf(true);
    const { accessToken, needs } = await exchange(claims);
    expect(needs ?? (await statusOf(accessToken))).toBe(counts ? 200 : "set-up");
  });

  test("opens only the session that it began, and the user's keys", async () => {
    const key = await makeKey(owner, {}, "/security/api-keys");
    useSettings(values);
    requireOf(true);
    await browser.signIn(acme, { ...person, idToken: { amr: ["mfa"] } });
    expect([await browser.userId(), await owner.session(), await statusOf(key)]).toEqual([userId, null, 200]);
  });
});

test("an administrator impersonates such a user only with a second factor of their own", async () => {
  await requireSecondFactor(userId);
  const admin = await signInAs({ roles: ["Admin"] });
  const start = () => admin.post("/admin/change", { userId, change: "impersonate" });
  expect((await start()).query.error).toBe("impersonate_second_factor");
  const { base32 } = offeredKey((await admin.session()).user, await visitOf(admin));
  await admin.post("/security/authenticator/turn-on", { code: totpCode(base32) });
  await start();
  expect(await admin.userId()).toBe(userId);
});

test("an organization's rule sets one up on the way to its pages, and nowhere else", async () => {
  const slug = `org-${userId.slice(0, 8)}`;
  const members = { create: { userId, role: "member" } };
  await db().organization.create({ data: { slug, name: slug, requiresSecondFactor: true, members } });
  expect((await byPassword()).page).toBe("/profile");
  expect((await byPassword(new TestBrowser(), `/orgs/${slug}`)).page).toBe(SET_UP);

  await browser.post("/confirm/start", { password: PASSWORD, returnTo: `/orgs/${slug}/sign-in` });
  expect((await withPasskey()).page).toBe("/security/recovery-codes");
  expect((await loadSession(await visitOf(browser))).secondFactor).toBe("given");
  expect((await loadSession(await visitOf(owner))).secondFactor).toBe("unused");
});
