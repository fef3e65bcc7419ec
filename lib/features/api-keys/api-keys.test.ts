import { decodeJwt, decodeProtectedHeader, generateKeyPair, SignJWT } from "jose";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { rotateSigningKey } from "@/lib/api/jwt/signing-keys";
import { requireCaller, route } from "@/lib/auth";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { absoluteUrl } from "@/lib/http/urls";
import { db, pool } from "@/lib/platform/db/client";
import { scopeProblems } from "@/lib/providers/check-settings";
import { eventTypes } from "@/lib/providers/oauth/shared-signals";
import { setClaim } from "@/lib/sessions/claims/app-claims";
import { loadSession } from "@/lib/sessions/read";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { lockUser, unlockUser } from "@/lib/users/administer";
import { deleteUser } from "@/lib/users/delete";
import { exportUser } from "@/lib/users/export";
import { makeKey as makeKeyIn, shownKey } from "@/tools/testing/api-keys";
import { ageSessions, clickTwice, visitOf } from "@/tools/testing/forms";
import { signInForGrant } from "@/tools/testing/grants";
import {
  createPasswordUser,
  NEW_PASSWORD,
  newAddress,
  resetUpToPassword,
  tryPassword,
} from "@/tools/testing/passwords";
import { postEvent } from "@/tools/testing/security-events";
import { createKey } from "./create";
import { listKeys } from "./list";

const PAGE = "/security/api-keys";
const inbox = useInbox();

let browser;
let userId;

beforeEach(async () => {
  useConfig({
    features: { apiKeys: true, organizations: true },
    scopes: { "notes:read": "Read your notes", "notes:write": "Change your notes" },
  });
  browser = await signInAs();
  userId = await browser.userId();
});

const makeKey = (form = {}, from = browser, page = PAGE) => makeKeyIn(from, form, page);
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const cookieOf = async (from) => ({ cookie: await from.jar.getCookieString(absoluteUrl("/")) });
const jwtOf = async (from) => (await (await from.fetch("/api/v1/token", { method: "POST" })).json()).accessToken;
const read = async (response) => ({
  status: response.status,
  challenge: response.headers.get("www-authenticate"),
  ...(await response.json()),
});
const me = (token) => new TestBrowser(bearer(token)).fetch("/api/me").then(read);

/** Calls an owner's route, which answers with its caller. */
function call(headers, needs = { scope: [] }, method = "GET") {
  const handler = route(async (request) => Response.json(await requireCaller(request, needs)));
  return handler(new Request(absoluteUrl("/api/notes"), { method, headers }), { params: {} }).then(read);
}
const statusOf = async (token, needs?) => (await call(bearer(token), needs)).status;

describe("requireCaller", () => {
  test("a stranger and a bad token get RFC 6750's 401, and a cookie does not rescue the token", async () => {
    expect(await call({})).toMatchObject({ status: 401, challenge: "Bearer", error: "not_signed_in" });
    const jwt = await jwtOf(browser);
    const { privateKey } = await generateKeyPair("ES256");
    const forge = (changes) =>
      new SignJWT({ ...decodeJwt(jwt), ...changes }).setProtectedHeader(decodeProtectedHeader(jwt)).sign(privateKey);
    const forged = await Promise.all([{}, { sub: "\0" }, { sid: "\ud800" }, { iat: 1e300 }].map(forge));
    const cookie = await cookieOf(browser);
    const tokens = [`lyk_${"a".repeat(43)}`, "x", "a.b.c", "é".repeat(5000), ...forged];
    const [good, ...bad] = await Promise.all([jwt, ...tokens].map((token) => call({ ...cookie, ...bearer(token) })));
    expect(good.status).toBe(200);
    for (const answer of bad) expect(answer).toMatchObject({ status: 401, challenge: 'Bearer error="invalid_token"' });
  });

  test("a missing scope gets a 403 that names all that are needed, and a role is needed besides", async () => {
    const key = await makeKey({ "scope.notes:read": "on" });
    expect(await call(bearer(key), { scope: "notes:read" })).toMatchObject({ via: "apiKeys", user: { id: userId } });
    expect(await call(bearer(key), { scope: ["notes:read", "notes:write"] })).toMatchObject({
      status: 403,
      challenge: 'Bearer error="insufficient_scope", scope="notes:read notes:write"',
    });
    expect(await statusOf(key, { scope: "notes:read", role: "Admin" })).toBe(403);
    expect(await statusOf(key, { scope: "notes:write", role: "Visitor" })).toBe(403);
    expect(await statusOf(key, { scope: "provider:absent" })).toBe(403);
  });

  test("a scope that is misspelt or left out lets nobody in, and a bad name is reported at the start", async () => {
    const request = new Request(absoluteUrl("/"), { headers: await cookieOf(browser) });
    await expect(requireCaller(request, { scope: "note:read" })).rejects.toThrow('no scope "note:read"');
    await expect(requireCaller(request, {})).rejects.toThrow("no scope");
    expect(scopeProblems({ "notes:read": "", email: "", "provider:x": "", 'a "b"': "" })).toHaveLength(3);
  });

  test("a cookie has every scope, but writes only from an origin that is trusted", async () => {
    useSettings({ AUTH_ALLOWED_ORIGINS: "http://localhost:5173" });
    const [cookie, needs] = [await cookieOf(browser), { scope: "notes:write" }];
    const foreign = { origin: "https://elsewhere.example" };
    expect(await call({ ...cookie, ...foreign }, needs)).toMatchObject({ status: 200, via: "session" });
    for (const method of ["POST", "PUT", "PATCH", "DELETE"]) {
      expect((await call({ ...cookie, ...foreign }, needs, method)).error).toBe("origin_not_allowed");
    }
    expect((await call({ ...cookie, "sec-fetch-site": "same-site" }, needs, "POST")).status).toBe(403);
    expect((await call({ ...cookie, origin: "http://localhost:5173" }, needs, "POST")).status).toBe(200);
    expect((await call({ ...bearer(await makeKey()), ...foreign }, { scope: [] }, "POST")).status).toBe(200);
  });

  test("each kind of caller costs one statement, and has the roles and claims of this moment", async () => {
    useConfig({ roles: [{ claim: "urn:acme:department", value: "Sales", role: "Seller" }] });
    const acme = await useStandIn("acme", {}, { CLAIMS: "department" });
    const seller = await signedInBrowser(acme, makePerson({ department: "Sales" }));
    const id = await seller.userId();
    const callers = [await cookieOf(seller), bearer(await jwtOf(seller)), bearer(await makeKey({}, seller))];
    await db().user.update({ where: { id }, data: { roles: ["Editor"] } });
    await setClaim(id, "plan", "team");
    await inbox.mails("nobody@example.com");

    let statements = 0;
    const count = () => statements++;
    pool().on("acquire", count);
    onTestFinished(() => void pool().off("acquire", count));
    for (const headers of callers) {
      const claims = { plan: "team", "urn:acme:department": "Sales" };
      expect(await call(headers)).toMatchObject({ user: { id, roles: ["Editor", "Seller"] }, claims });
    }
    expect(statements).toBe(3);

    await db().account.updateMany({ where: { userId: id }, data: { deadAt: new Date() } });
    expect((await call(callers[2])).user.roles).toEqual(["Editor"]);
  });

  test("callers at the same moment each get their own user", async () => {
    const other = await signInAs();
    const tokens = [await makeKey(), await makeKey({}, other), await jwtOf(browser), await jwtOf(other)];
    const ids = [userId, await other.userId()];
    const answers = await Promise.all(tokens.map((token) => call(bearer(token))));
    expect(answers.map(({ user }) => user.id)).toEqual([...ids, ...ids]);
  });

  test("a JWT stops with its session, and with a signing key that is withdrawn", async () => {
    const first = await jwtOf(browser);
    await rotateSigningKey({ now: true });
    const second = await jwtOf(browser);
    expect([await statusOf(first), await statusOf(second)]).toEqual([401, 200]);
    await browser.post("/sign-out/submit");
    expect(await statusOf(second)).toBe(401);
  });
});

describe("a user's keys", () => {
  test("a key is shown once, stored as a hash, audited and announced", async () => {
    const key = await makeKey({ name: " Backup\nscript ", days: "30" });
    expect(key).toMatch(/^lyk_[\w-]{43}$/);
    expect(await shownKey(browser)).toBeNull();

    const { apiKeys } = await exportUser(userId);
    expect(apiKeys).toMatchObject([{ name: "Backup script", scopes: ["profile", "email"], lastUsedAt: null }]);
    expect(apiKeys[0]).not.toHaveProperty("hash");
    expect(Math.round((apiKeys[0].expiresAt - Date.now()) / 86_400_000)).toBe(30);
    const events = await db().auditEvent.findMany({ where: { userId }, select: { type: true, details: true } });
    expect(events).toMatchObject([{ type: "api_key_created", details: { name: "Backup script" } }]);
    const mail = await inbox.nextMail((await browser.session()).user.email);
    expect(mail.text).toContain('"Backup script"');
    const kept = [await db().apiKey.findMany(), events, mail, await cookieOf(browser), browser.at.url];
    expect(JSON.stringify(kept)).not.toContain(key.slice(4, -4));
  });

  test("a double click makes one key and shows it, even if the dropped page was drawn", async () => {
    const form = { name: "Script", _once: "x".repeat(43) };
    const dropped = await browser.copy();
    await dropped.post(`${PAGE}/create`, form);
    const key = await shownKey(dropped);
    await browser.post(`${PAGE}/create`, form);
    expect(await shownKey(browser)).toBe(key);
    await clickTwice(browser, `${PAGE}/create`, { name: "Second" }, { atOnce: true });
    expect(await statusOf(await shownKey(browser))).toBe(200);
    expect(await listKeys({ userId })).toHaveLength(2);
  });

  test("/api/me gives a key only what its scopes allow", async () => {
    useConfig({ serverOnlyClaims: ["secret"] });
    await setClaim(userId, "plan", "team");
    await setClaim(userId, "secret", "kept");
    const { id, name, email, image } = (await browser.session()).user;
    const plain = await me(await makeKey());
    expect([plain.user, plain.claims]).toEqual([{ id, name, email, image }, {}]);
    const wide = await me(await makeKey({ "scope.claims": "on", "scope.roles": "on" }));
    expect([wide.user.roles, wide.claims]).toEqual([["Visitor"], { plan: "team" }]);
  });

  test("a key is no session: it makes no key, buys no JWT and opens no form", async () => {
    const script = new TestBrowser(bearer(await makeKey()));
    expect((await script.post(`${PAGE}/create`, { name: "More" })).page).toBe("/sign-in");
    expect((await script.fetch("/api/v1/token", { method: "POST" })).status).toBe(401);
    expect(await script.session()).toBeNull();
  });

  test("a key is for whoever is signed in, whatever the form says, and only they revoke it", async () => {
    const other = await signInAs();
    const key = await makeKey({ userId: await other.userId() });
    expect((await me(key)).user.id).toBe(userId);
    const [{ id }] = await listKeys({ userId });
    expect((await other.post(`${PAGE}/revoke`, { id })).query.notice).toBe("nothing_changed");
    expect((await other.post("/admin/api-keys/revoke", { id, userId })).response.status).toBe(403);
    expect(await statusOf(key)).toBe(200);
    expect((await browser.post(`${PAGE}/revoke`, { id })).query.notice).toBe("api_key_revoked");
    expect(await statusOf(key)).toBe(401);
  });

  test("making one takes a recent sign-in, a name, and scopes that are on offer", async () => {
    const refusal = async (form) => (await browser.post(`${PAGE}/create`, form)).query;
    expect(await refusal({ name: " " })).toMatchObject({ error: "invalid_name", field: "name" });
    expect(await refusal({ name: "x".repeat(101) })).toMatchObject({ error: "name_too_long", field: "name" });
    expect((await refusal({ name: "A", "scope.admin": "on" })).error).toBe("scope_not_offered");
    expect((await browser.post(`${PAGE}/create`, { name: "A", days: "-1" })).response.status).toBe(400);
    await ageSessions(userId);
    expect((await browser.post(`${PAGE}/create`, { name: "A" })).page).toBe("/confirm");
    expect(await listKeys({ userId })).toEqual([]);
  });

  test("an administrator can revoke a key, but neither makes one nor uses a provider as the user", async () => {
    await useStandIn("acme");
    const [key, admin] = [await makeKey(), await signInAs({ roles: ["Admin"] })];
    const [[{ id }], actor] = [await listKeys({ userId }), await admin.userId()];
    await admin.post("/admin/api-keys/revoke", { id, userId });
    expect(await statusOf(key)).toBe(401);
    expect(await db().auditEvent.count({ where: { type: "api_key_revoked", userId, actor } })).toBe(1);

    await admin.post("/admin/change", { userId, change: "impersonate" });
    expect((await admin.post(`${PAGE}/create`, { name: "Mine" })).page).toBe("/confirm");
    expect(await call(await cookieOf(admin))).toMatchObject({ user: { id: userId }, impersonator: { id: actor } });
    expect((await call(await cookieOf(admin), { scope: "provider:acme" })).status).toBe(403);
  });

  test("the limit holds for requests at the same moment", async () => {
    useConfig({ features: { apiKeys: { most: 3 } } });
    const landings = await Promise.all([..."abcdefgh"].map((name) => browser.post(`${PAGE}/create`, { name })));
    expect(landings.filter(({ query }) => query.error === "too_many_keys")).toHaveLength(5);
    expect(await listKeys({ userId })).toHaveLength(3);
  });

  test("a use is noted at most once a minute", async () => {
    const key = await makeKey();
    const lastUsed = async () => (await listKeys({ userId }))[0].lastUsedAt;
    await statusOf(key);
    expect(await lastUsed()).not.toBeNull();
    for (const [seconds, isKept] of [
      [30, true],
      [90, false],
    ]) {
      const lastUsedAt = new Date(Date.now() - seconds * 1000);
      await db().apiKey.updateMany({ where: { userId }, data: { lastUsedAt } });
      await statusOf(key);
      expect(Number(await lastUsed()) === Number(lastUsedAt)).toBe(isKept);
    }
  });

  // PGlite has one backend, so nothing can be read beside an open transaction.
  test.runIf(process.env.TEST_DATABASE_URL)("a use during a revocation does not undo it", async () => {
    const key = await makeKey();
    await db().$transaction(async (tx) => {
      await tx.apiKey.deleteMany({ where: { userId } });
      expect(await statusOf(key)).toBe(200);
    });
    expect(await statusOf(key)).toBe(401);
  });

  const byCli = () => ({ userId, actor: "cli" });
  test.each([
    [
      "it expires",
      () => db().apiKey.updateMany({ where: { userId }, data: { expiresAt: new Date(Date.now() - 1000) } }),
    ],
    ["its user is locked and unlocked", () => lockUser(byCli()).then(() => unlockUser(byCli()))],
    [
      "only the lock's date is set",
      () => db().user.update({ where: { id: userId }, data: { lockedUntil: new Date(4e12) } }),
    ],
    ["its user is deleted", () => deleteUser(userId, { actor: "cli" })],
    ["the feature is turned off", () => useConfig({ features: {} })],
  ])("a key stops when %s", async (_, change) => {
    const key = await makeKey();
    await change();
    expect([await statusOf(key), (await me(key)).status]).toEqual([401, 401]);
  });

  test("a password reset stops a key, even one made while it was under way or with the feature off", async () => {
    const { id, email } = await createPasswordUser();
    const thief = await tryPassword(email);
    const [key, visit] = [await makeKey({}, thief), await visitOf(thief)];
    const signedIn = await loadSession(visit);
    await inbox.nextMail(email, /API key/);
    useConfig({ features: {} });
    const owner = await resetUpToPassword(email, inbox);
    await owner.submit({ password: NEW_PASSWORD });
    useConfig({ features: { apiKeys: true } });

    expect(await statusOf(key)).toBe(401);
    expect((await createKey(signedIn, { name: "Late", days: null, scopes: [] }, visit)).error).toBe("expired");
    expect(await listKeys({ userId: id })).toEqual([]);
    expect(await statusOf(await makeKey({}, owner))).toBe(200);
  });

  test("a key stops when the company's provider ends its user's account", async () => {
    const acme = await useStandIn("acme", {}, { AUTHORITATIVE: "true" });
    const grant = await signInForGrant(acme);
    const key = await makeKey({}, grant.browser);
    await acme.revoke(grant.person);
    await grant.expire();
    expect((await grant.token()).error).toBe("reconnect_required");
    expect(await statusOf(key)).toBe(401);
  });

  test("a key stops when that provider reports the account as disabled, but not at a sign-out there", async () => {
    const acme = await useStandIn("acme", {}, { AUTHORITATIVE: "true", EVENTS: "true" });
    const { browser: employee, person } = await signInForGrant(acme);
    const key = await makeKey({}, employee);
    async function statusAfter(type) {
      const sub_id = { format: "iss_sub", iss: acme.url, sub: person.sub };
      const token = await acme.mintEventToken({ sub_id, events: { [type]: {} } });
      await postEvent("acme", token, { "content-type": "application/secevent+jwt" });
      return statusOf(key);
    }
    expect(await statusAfter(eventTypes.sessionRevoked)).toBe(200);
    expect(await employee.session()).toBeNull();
    expect(await statusAfter(eventTypes.accountDisabled)).toBe(401);
  });
});

describe("keys and organizations", () => {
  async function join(role = "admin") {
    const members = { create: { userId, role } };
    const { id, slug } = await db().organization.create({ data: { slug: crypto.randomUUID(), name: "Acme", members } });
    const where = { organizationId: id, userId };
    return { id, slug, where, page: `/orgs/${slug}/api-keys`, needs: { scope: [], organization: slug } };
  }

  test("an organization's key opens that one only, with the role that its holder has now", async () => {
    const [acme, other] = [await join(), await join()];
    const key = await makeKey({}, browser, acme.page);
    expect((await me(key)).organization).toEqual({ id: acme.id, slug: acme.slug, name: "Acme", role: "admin" });
    expect(await statusOf(key, other.needs)).toBe(404);
    await db().user.update({ where: { id: userId }, data: { roles: ["Admin"] } });
    const asAdmin = { scope: [], role: "Admin" };
    expect([await statusOf(key, asAdmin), await statusOf(await makeKey(), asAdmin)]).toEqual([403, 200]);
    const manage = { ...acme.needs, permission: "members:manage" };
    expect(await statusOf(key, manage)).toBe(200);
    await db().member.updateMany({ where: acme.where, data: { role: "member" } });
    expect([await statusOf(key, manage), await statusOf(key, acme.needs)]).toEqual([403, 200]);

    useConfig({ features: { apiKeys: true } });
    expect(await statusOf(key)).toBe(401);
  });

  test("it goes when its holder leaves, and another manager can revoke it", async () => {
    const acme = await join();
    const [first, second] = [await makeKey({}, browser, acme.page), await makeKey({}, browser, acme.page)];
    await makeKey();
    const owner = await signInAs({ email: newAddress() });
    await db().member.create({ data: { organizationId: acme.id, userId: await owner.userId(), role: "owner" } });
    const [personal, newest] = await listKeys({ userId });
    expect((await owner.post(`${acme.page}/revoke`, { id: personal.id })).query.notice).toBe("nothing_changed");
    await owner.post(`${acme.page}/revoke`, { id: newest.id });
    expect([await statusOf(first), await statusOf(second)]).toEqual([200, 401]);
    expect(await db().auditEvent.count({ where: { target: `organizations:${acme.id}` } })).toBe(3);

    await db().member.deleteMany({ where: acme.where });
    await db().member.create({ data: { ...acme.where, role: "admin" } });
    expect(await statusOf(first)).toBe(401);
  });

  test("a rule for a second factor shuts out a user's key and JWT, and its own keys while their holder has none", async () => {
    const { id, page, needs } = await join();
    const tokens = [await makeKey({}, browser, page), await makeKey(), await jwtOf(browser)];
    const statuses = () => Promise.all(tokens.map((token) => statusOf(token, needs)));
    await db().organization.update({ where: { id }, data: { requiresSecondFactor: true } });
    expect(await statuses()).toEqual([401, 403, 403]);
    await giveAuthenticator(userId);
    expect(await statuses()).toEqual([200, 403, 403]);
  });

  test("a rule for its provider takes only a key that was made through it, while that account is linked", async () => {
    const { id, page, needs } = await join();
    const byPassword = await makeKey({}, browser, page);
    const connection = await db().connection.create({ data: { id: `sso-${"a".repeat(20)}`, organizationId: id } });
    const account = await db().account.create({
      data: { userId, type: "oidc", provider: connection.id, providerAccountId: "1", issuer: "https://idp.example" },
    });
    await db().session.updateMany({ where: { userId }, data: { provider: connection.id, accountId: account.id } });
    const byProvider = await makeKey({}, browser, page);
    await db().organization.update({ where: { id }, data: { requiresProvider: true } });
    expect([await statusOf(byPassword, needs), await statusOf(byProvider, needs)]).toEqual([401, 200]);
    await db().account.delete({ where: { id: account.id } });
    expect(await statusOf(byProvider, needs)).toBe(401);
  });

  test("a JWT from an organization's provider stops when its user becomes an administrator", async () => {
    await db().session.updateMany({ where: { userId }, data: { provider: `sso-${"0".repeat(20)}` } });
    const jwt = await jwtOf(browser);
    expect(await statusOf(jwt)).toBe(200);
    await db().user.update({ where: { id: userId }, data: { roles: ["Admin"] } });
    expect(await statusOf(jwt, { scope: [], role: "Admin" })).toBe(401);
  });

  test("a JWT stops when its session becomes limited", async () => {
    const jwt = await jwtOf(browser);
    await db().session.updateMany({ where: { userId }, data: { authenticatedAt: new Date(0) } });
    expect(await statusOf(jwt, { scope: [] })).toBe(401);
  });

  test("a plain member makes none, and none gets a scope for its holder's own details", async () => {
    const [asMember, asAdmin] = [await join("member"), await join()];
    expect((await browser.post(`${asMember.page}/create`, { name: "A" })).response.status).toBe(403);
    const { query } = await browser.post(`${asAdmin.page}/create`, { name: "A", "scope.claims": "on" });
    expect(query.error).toBe("scope_not_offered");
  });

  test("a cookie, a JWT and a user's key need membership and the permission, and a missing slug opens nothing", async () => {
    const { needs, id } = await join("member");
    for (const headers of [await cookieOf(browser), bearer(await jwtOf(browser)), bearer(await makeKey())]) {
      expect((await call(headers, needs)).organization).toMatchObject({ id, role: "member" });
      expect((await call(headers, { ...needs, permission: "keys:manage" })).status).toBe(403);
      for (const organization of ["elsewhere", undefined]) {
        expect((await call(headers, { scope: [], organization })).status).toBe(404);
      }
    }
  });
});
