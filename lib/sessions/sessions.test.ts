import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { db, pool } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";

let acme, person, browser, userId;
beforeEach(async () => {
  acme = await useStandIn("acme", {}, { CLAIMS: "mood:session" });
  person = makePerson({ mood: "calm" });
  browser = await signedInBrowser(acme, person);
  userId = await browser.userId();
});

const cookieOf = async ({ jar }) =>
  (await jar.getCookies(process.env.AUTH_URL)).find(({ key }) => key.endsWith("session"));
const minutesAgo = (minutes) => new Date(Date.now() - minutes * 60_000);
const change = (data) => db().session.updateMany({ where: { userId }, data });

test("the cookie is a random id, and what the table holds is useless as a cookie", async () => {
  const { value } = await cookieOf(browser);
  const row = await db().session.findFirst({ where: { userId } });
  expect(value).toMatch(/^[\w-]{43}$/);
  expect(JSON.stringify(row)).not.toMatch(new RegExp(`${value}|calm`));
  expect(await new TestBrowser({ cookie: `lanyard.session=${row.tokenHash}` }).session()).toBeNull();
});

test("over https the cookie is __Host-, Secure, HttpOnly and Lax, whatever Host the request names", async () => {
  useSettings({ AUTH_URL: "https://app.example.com" });
  const secure = new TestBrowser({ host: "elsewhere.example", "x-forwarded-host": "elsewhere.example" });
  expect((await secure.signIn(acme, person)).url.href).toBe("https://app.example.com/");
  expect(await cookieOf(secure)).toMatchObject({
    key: "__Host-lanyard.session",
    secure: true,
    httpOnly: true,
    sameSite: "lax",
  });
});

test("the cookie outlives the browser only with 'keep me signed in'", async () => {
  expect((await cookieOf(browser)).maxAge).toBeNull();
  await browser.signIn(acme, makePerson(), { remember: "on" });
  expect((await cookieOf(browser)).maxAge).toBeCloseTo(30 * 24 * 60 * 60, -2);
});

test("a session ends when it has been idle, and a visit puts that off", async () => {
  useConfig({ session: { idleMinutes: 60, maxMinutes: 600 } });
  await change({ lastSeenAt: minutesAgo(59) });
  expect(await browser.session()).not.toBeNull();
  await expect
    .poll(async () => (await db().session.findFirst({ where: { userId } })).lastSeenAt > minutesAgo(1))
    .toBe(true);
  await change({ lastSeenAt: minutesAgo(61) });
  expect(await browser.session()).toBeNull();
});

test("a session ends at its absolute limit, however busy it is", async () => {
  await change({ expiresAt: minutesAgo(1) });
  expect(await browser.session()).toBeNull();
});

test("a sign-out holds on the next request, and no read can set the cookie again", async () => {
  const slow = await browser.copy();
  expect((await slow.fetch("/api/auth/session")).headers.getSetCookie()).toEqual([]);
  expect((await browser.post("/sign-out/submit", { returnTo: "/profile" })).page).toBe("/profile");
  expect([await browser.session(), await slow.session()]).toEqual([null, null]);
});

test("every sign-in gives a new id, and ends the old one", async () => {
  const before = await browser.copy();
  await browser.signIn(acme, person);
  expect(await before.session()).toBeNull();
  expect(await browser.userId()).toBe(userId);
});

test("after ten minutes, linking asks to authenticate again, which renews the id and keeps the session", async () => {
  await change({ authenticatedAt: minutesAgo(11) });
  for (const verb of ["link", "unlink"]) {
    expect(await browser.post(`/link-account/${verb}`, { provider: "acme" })).toMatchObject({
      page: "/confirm",
      query: { returnTo: "/link-account" },
    });
  }
  const before = await browser.copy();
  await browser.post("/confirm/start", { provider: "acme", returnTo: "/link-account" });
  expect((await browser.approve(acme, { ...person, mood: "other" })).page).toBe("/link-account");
  expect(await before.session()).toBeNull();
  expect((await browser.session()).claims["urn:acme:mood"]).toBe("calm");
  expect((await browser.link(acme, makePerson())).query.notice).toBe("linked");
});

test("authenticating again takes only the user's own account, and no old auth_time", async () => {
  const omar = makePerson();
  await signedInBrowser(acme, omar);
  await change({ authenticatedAt: minutesAgo(11) });
  const confirm = async (as) => browser.approve(acme, as, await browser.post("/confirm/start", { provider: "acme" }));

  for (const as of [omar, makePerson()]) expect((await confirm(as)).query.error).toBe("wrong_account");
  acme.idToken = { claims: { auth_time: Math.floor(minutesAgo(30) / 1000) } };
  expect(await confirm(person)).toMatchObject({ page: "/confirm", query: { error: "not_fresh" } });
  expect(acme.requests("authorize").at(-1).query.prompt).toBe("login");
  expect(acme.requests("authorize").at(-1).query).not.toHaveProperty("max_age");
  expect((await browser.post("/link-account/link", { provider: "acme" })).page).toBe("/confirm");
});

test("a locked user is signed out, and told until when", async () => {
  const lockedUntil = new Date(Date.now() + 3_600_000);
  await db().user.update({ where: { id: userId }, data: { lockedUntil } });
  expect(await browser.session()).toBeNull();
  expect((await browser.signIn(acme, person)).query).toMatchObject({
    error: "locked",
    until: lockedUntil.toISOString(),
  });
});

test("the session carries the access token only with EXPOSE_TOKEN, and never the refresh token", async () => {
  expect(await browser.session()).not.toHaveProperty("accessToken");
  useSettings({ AUTH_ACME_EXPOSE_TOKEN: "true" });
  await browser.signIn(acme, person);
  const { access_token, refresh_token } = acme.requests("token").at(-1).answer.body;
  const session = await browser.session();
  expect(session).toMatchObject({ accessToken: access_token, accessTokenExpires: expect.stringMatching(/Z$/) });
  const stored = await db().$queryRaw`SELECT a::text FROM ${table("Account")} a`;
  expect(JSON.stringify([session, stored])).not.toContain(refresh_token);
  expect(JSON.stringify(stored)).not.toContain(access_token);
});

test("a read, with claims and token, is one statement", async () => {
  useSettings({ AUTH_ACME_EXPOSE_TOKEN: "true" });
  let statements = 0;
  const count = () => statements++;
  pool().on("acquire", count);
  expect(await browser.session()).toHaveProperty("accessToken");
  pool().off("acquire", count);
  expect(statements).toBe(1);
});
