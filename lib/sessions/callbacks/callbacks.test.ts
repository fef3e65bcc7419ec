import { decodeJwt } from "jose";
import { beforeEach, expect, test } from "vitest";
import * as z from "zod";
import { memberForm, memberRoute, requireCaller, route, signedInForm } from "@/lib/auth";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { db, pool } from "@/lib/platform/db/client";
import { loadSessionByToken } from "@/lib/sessions/load";
import { buildSession } from "@/lib/sessions/read";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { createPasswordUser, tryPassword } from "@/tools/testing/passwords";

let acme, person, calls;

/** The usual callbacks of an Auth.js app, which trust an update more than they should. */
const callbacks = {
  jwt(params) {
    calls.push(structuredClone(params));
    const { token, account, profile, session } = params;
    if (account) return { ...token, accessToken: account.access_token, team: profile?.team };
    return { ...token, ...session };
  },
  session: ({ session, token }) => ({ ...session, team: token.team, token }),
};

beforeEach(async () => {
  acme = await useStandIn("acme", {}, { CLAIMS: "salary" });
  person = makePerson({ team: "harbour-pilots", salary: "five figures" });
  calls = [];
  useConfig({ callbacks });
});

const cookieOf = async ({ jar }) =>
  (await jar.getCookies(process.env.AUTH_URL)).find(({ key }) => key.endsWith("session")).value;
const update = (browser, data) =>
  browser.fetch("/api/auth/session", { method: "POST", body: JSON.stringify({ csrfToken: "", data }) });

test("jwt gets Auth.js's arguments at a sign-up, a sign-in, an update and a read, and never a refresh token", async () => {
  const browser = await signedInBrowser(acme, person);
  const userId = await browser.userId();
  expect(calls[0]).toMatchObject({
    trigger: "signUp",
    isNewUser: true,
    token: { sub: userId, claims: { "urn:acme:salary": "five figures" } },
    user: { id: userId, email: person.email },
    account: { provider: "acme", type: "oidc", providerAccountId: person.sub, access_token: expect.any(String) },
    profile: { sub: person.sub, team: "harbour-pilots" },
  });
  expect((await db().account.findFirst({ where: { userId } })).refresh_token).not.toBeNull();
  expect(calls[0].account).not.toHaveProperty("refresh_token");
  expect(Object.keys(calls[1])).toEqual(["token"]);

  await update(browser, { theme: "dark" });
  expect(calls.at(-1)).toEqual({ trigger: "update", session: { theme: "dark" }, token: expect.anything() });
  await browser.signIn(acme, person);
  expect(calls.at(-1)).toMatchObject({ trigger: "signIn", isNewUser: false });
  expect(calls.at(-1).token).not.toHaveProperty("theme");

  const { id, email } = await createPasswordUser();
  await tryPassword(email);
  expect(calls.at(-1)).toMatchObject({ user: { id }, account: { provider: "password", type: "credentials" } });
});

test("stored keys are encrypted, come with the read's one statement, and survive /confirm", async () => {
  const browser = await signedInBrowser(acme, person);
  const row = await db().session.findFirst({ where: { userId: await browser.userId() } });
  expect(row.stored).toMatch(/^[\w-]+$/);
  expect(Buffer.from(row.stored, "base64url").toString()).not.toContain("harbour");

  const before = await cookieOf(browser);
  await browser.approve(acme, person, await browser.post("/confirm/start", { provider: "acme" }));
  expect(await cookieOf(browser)).not.toBe(before);

  let statements = 0;
  const count = () => statements++;
  pool().on("acquire", count);
  expect(await browser.session()).toMatchObject({ team: "harbour-pilots" });
  pool().off("acquire", count);
  expect(statements).toBe(1);
});

test("a read runs the jwt callback once", async () => {
  const browser = await signedInBrowser(acme, person);
  calls = [];
  await browser.session();
  expect(calls).toHaveLength(1);
});

test("Lanyard's keys are never stored, so an update opens nothing and no token freezes", async () => {
  const browser = await signedInBrowser(acme, person);
  const { token, ...before } = await browser.session();
  expect(token).not.toHaveProperty("accessToken");

  const forged = {
    sub: "another",
    email: "a@example.com",
    roles: ["Admin"],
    claims: { plan: "pro" },
    accessToken: "x",
  };
  const same = { user: before.user, claims: before.claims };
  for (const session of [await (await update(browser, forged)).json(), await browser.session()]) {
    expect({ user: session.user, claims: session.claims }).toEqual(same);
    expect(session).not.toHaveProperty("accessToken");
  }
});

test("guards and the app's JWT ignore what the callbacks return or change in place", async () => {
  const jwt = ({ token }) => {
    token.roles.push("Admin");
    return token;
  };
  const session = ({ session }) => {
    session.user.roles.push("Admin");
    return session;
  };
  const browser = await signedInBrowser(acme, person);
  for (const chosen of [{ jwt }, { session }]) {
    useConfig({ callbacks: chosen });
    const signedIn = await loadSessionByToken(await cookieOf(browser));
    expect((await buildSession(signedIn)).user.roles).toContain("Admin");
    expect(signedIn.user.roles).not.toContain("Admin");
    const { accessToken } = await (await browser.fetch("/api/v1/token", { method: "POST" })).json();
    expect(decodeJwt(accessToken).roles).toEqual(signedIn.user.roles);
  }
});

test("a name from an update holds in that session, until the user's own name changes", async () => {
  const browser = await signedInBrowser(acme, person);
  expect((await (await update(browser, { name: "Skipper" })).json()).user.name).toBe("Skipper");
  await update(browser, { theme: "dark" });
  expect((await browser.session()).user.name).toBe("Skipper");
  await db().user.update({ where: { id: await browser.userId() }, data: { name: "Renamed" } });
  expect((await browser.session()).user.name).toBe("Renamed");
});

test("simultaneous updates keep each other's keys, and a deleted key goes", async () => {
  const browser = await signedInBrowser(acme, person);
  const keys = Array.from({ length: 20 }, (_, index) => [`key${index}`, index]);
  await Promise.all(keys.map((pair) => update(browser, Object.fromEntries([pair]))));
  expect((await browser.session()).token).toMatchObject({ ...Object.fromEntries(keys), team: "harbour-pilots" });

  useConfig({ callbacks: { ...callbacks, jwt: ({ token, trigger }) => (trigger ? { key1: token.key1 } : token) } });
  await update(browser, {});
  const { token } = await browser.session();
  expect([token.key0, token.key1, token.sub]).toEqual([undefined, 1, expect.any(String)]);
});

test("an update past 16 KB, from another origin or without JSON is refused, and loses nothing", async () => {
  const browser = await signedInBrowser(acme, person);
  expect((await update(browser, { a: "x".repeat(16_000) })).status).toBe(200);
  expect((await update(browser, { team: "é".repeat(250) })).status).toBe(413);
  const post = (init) => browser.fetch("/api/auth/session", { method: "POST", ...init });
  const body = JSON.stringify({ data: { team: "other" } });
  expect((await post({ body, headers: { origin: "https://elsewhere.example" } })).status).toBe(403);
  expect((await post({ body: "{" })).status).toBe(400);
  expect((await browser.session()).team).toBe("harbour-pilots");
  expect(await (await update(new TestBrowser(), {})).json()).toBeNull();
});

test("null ends the session at a read or an update, and refuses a sign-in", async () => {
  const [reader, updater] = [await signedInBrowser(acme, person), await signedInBrowser(acme, person)];
  const userId = await reader.userId();
  useConfig({ callbacks: { jwt: () => null } });
  expect(await reader.session()).toBeNull();
  expect(await (await update(updater, {})).json()).toBeNull();
  expect(await new TestBrowser().signIn(acme, person)).toMatchObject({ query: { error: "not_admitted" } });
  expect(await db().session.count({ where: { userId } })).toBe(0);
});

const through = (handler) => async (browser) => {
  const headers = { cookie: await browser.jar.getCookieString(process.env.AUTH_URL) };
  const request = new Request(process.env.AUTH_URL, { method: "POST", headers, body: new URLSearchParams() });
  return handler(request, { params: Promise.resolve({ slug: browser.slug }) });
};
const ok = async () => new Response();

test.each([
  ["signedInForm", through(signedInForm({ page: "/" }, z.object({}), ok)), 303],
  ["memberForm", through(memberForm({ page: "" }, z.object({}), ok)), 303],
  ["memberRoute", through(memberRoute({}, ok)), 401],
  ["requireCaller", through(route((request) => requireCaller(request, { scope: [] }).then(ok))), 401],
  ["/api/me", (browser) => browser.fetch("/api/me"), 401],
  ["/api/v1/token", (browser) => browser.fetch("/api/v1/token", { method: "POST" }), 401],
  ["the audit log's export", (browser) => browser.fetch("/admin/audit/export"), 303],
])("a session that jwt ends does not pass %s", async (_, ask, status) => {
  useConfig({ features: { organizations: true } });
  const slug = `team-${crypto.randomUUID().slice(0, 8)}`;
  const browser = Object.assign(await signInAs({ roles: ["Admin"], organizations: [{ slug }] }), { slug });
  const userId = await browser.userId();
  const allowed = await ask(browser);
  await allowed.text();
  expect(allowed.status).toBe(200);
  useConfig({ callbacks: { jwt: () => null } });
  expect((await ask(browser)).status).toBe(status);
  expect(await db().session.count({ where: { userId } })).toBe(0);
});

test("a throw fails the request and signs nobody out", async () => {
  const browser = await signedInBrowser(acme, person);
  const userId = await browser.userId();
  const fail = () => Promise.reject(new Error("The owner's service is down."));
  for (const chosen of [{ session: fail }, { jwt: fail }]) {
    useConfig({ callbacks: chosen });
    expect((await browser.fetch("/api/auth/session")).status).toBe(500);
    expect((await update(browser, {})).status).toBe(500);
  }
  expect((await browser.signIn(acme, person)).response.status).toBe(500);

  useConfig({ callbacks });
  expect(await browser.userId()).toBe(userId);
  expect(await db().session.count({ where: { userId } })).toBe(1);
});

test("a server-only claim reaches the callbacks, but not the browser, even in a copy of the token", async () => {
  useConfig({ serverOnlyClaims: ["urn:acme:salary"] });
  const browser = await signedInBrowser(acme, person);
  for (const response of [await browser.fetch("/api/auth/session"), await update(browser, {})]) {
    const text = await response.text();
    expect(text).toContain("urn:acme:email");
    expect(text).not.toContain("salary");
  }
  expect(calls.at(-1).token.claims["urn:acme:salary"]).toBe("five figures");
});
