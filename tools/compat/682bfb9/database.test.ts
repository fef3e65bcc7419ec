import { createPrivateKey } from "node:crypto";
import { createLocalJWKSet, decodeJwt, decodeProtectedHeader, jwtVerify } from "jose";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { collectFollowers } from "@/app/github-example/github";
import { GenericStandIn } from "@/lib/dev/stand-ins/generic";
import { GitHubStandIn } from "@/lib/dev/stand-ins/github";
import { runNext } from "@/lib/jobs/queue/run";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { totpCode } from "@/lib/testing/factors";
import { TestPasskey } from "@/lib/testing/passkey";
import { useInbox } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { expireTokens, useRerouted } from "@/tools/testing/built-in";
import { tryPassword } from "@/tools/testing/passwords";
import { makeAcme } from "../last-release/acme.js";
import { browserWith, expectUneditedMigrations, honour, useStoredDatabase } from "../stored-database";
import secrets from "./secrets.json";

useStoredDatabase("682bfb9");
useInbox();

const { mira, omar, attempts } = secrets;
const [miraId, omarId] = [mira.session.user.id, omar.session.user.id];
const omarsPassword = { email: omar.session.user.email, password: omar.password };
const patiently = { waitMs: 20_000 };

let acme;
beforeEach(async () => {
  acme = await useRerouted(makeAcme(GenericStandIn));
});

/** Sends the form of the page at which the released code paused. */
async function resume({ cookies, page, attempt }, form) {
  const browser = await browserWith(cookies);
  await browser.post(`${page}/submit`, { attempt, ...form });
  return browser;
}

async function expectRefresh(userId) {
  await expireTokens(acme, userId);
  const token = await getAccessToken(userId, "acme", patiently);
  expect(token).toMatchObject({ ok: true });
  expect(acme.accepts(token.accessToken)).toBe(true);
}

test("no released migration has been edited", () => expectUneditedMigrations("682bfb9", 2));

test.each([mira, omar])("the cookie of $session.user.name reads the same session", async ({ cookies, session }) => {
  await useRerouted(new GitHubStandIn()); // The claims of a provider that is off are stale.
  expect(await (await browserWith(cookies)).session()).toMatchObject({ ...session, expires: expect.any(String) });
});

test("a user's download has their audit events", async () => {
  const { response } = await (await browserWith(omar.cookies)).post("/security/download");
  const { activity } = await response.json();
  const types = activity.map(({ type }) => type);
  expect(types).toEqual(expect.arrayContaining(["passkey_added", "second_factor_on", "signed_out"]));
});

test("a form that was open during the upgrade is accepted", async () => {
  const browser = await browserWith(omar.cookies);
  expect((await browser.post("/profile/name", { name: "Omar V." })).query).toEqual({ notice: "saved" });
  expect((await browser.session()).user.name).toBe("Omar V.");
  await browser.post("/profile/name", { name: omar.session.user.name });
});

test("the password signs in with the authenticator app's code", async () => {
  const browser = await tryPassword(omarsPassword.email, omarsPassword.password);
  expect(browser.at.page).toBe("/sign-in/second-factor");
  await browser.submit({ code: totpCode(omar.authenticatorKey) });
  expect(await browser.userId()).toBe(omarId);
});

test("a recovery code signs in, but not the one that was spent", async () => {
  const [spent, unused] = omar.recoveryCodes;
  const browser = await tryPassword(omarsPassword.email, omarsPassword.password);
  expect((await browser.submit({ code: spent })).query.error).toBe("wrong_second_factor");
  await browser.submit({ code: unused });
  expect(await browser.userId()).toBe(omarId);
});

test("the remembered browser is asked for no code", async () => {
  const browser = await browserWith(omar.rememberedCookies);
  await browser.post("/sign-in/start", omarsPassword);
  expect(await browser.userId()).toBe(omarId);
});

test("the passkey signs in", async () => {
  const { id, userHandle, key } = omar.passkey;
  const pair = { privateKey: createPrivateKey({ key, format: "jwk" }) };
  const browser = new TestBrowser();
  await Object.assign(new TestPasskey(), { id, userHandle, pair }).signIn(browser);
  expect(await browser.userId()).toBe(omarId);
});

test("the stored access token is served, and then refreshed", async () => {
  honour(acme, secrets.acme);
  const [{ value }] = secrets.acme.tokens;
  expect(await getAccessToken(miraId, "acme")).toMatchObject({ ok: true, accessToken: value });
  await expectRefresh(miraId);
});

test("the provider signs the same user in, and each claim keeps its mode", async () => {
  const person = { ...secrets.acme.person, department: "Sales", hometown: "Bergen" };
  const { user, claims } = await (await signedInBrowser(acme, person)).session();
  expect(user.id).toBe(miraId);
  expect(claims).toMatchObject({ "urn:acme:department": "Sales", "urn:acme:hometown": "Tromsø" });
});

test("the signing key is published, and signs new tokens", async () => {
  const browser = await browserWith(mira.cookies);
  const keys = createLocalJWKSet(await (await browser.fetch("/.well-known/jwks.json")).json());
  const { accessToken } = await (await browser.fetch("/api/v1/token", { method: "POST" })).json();
  const { payload, protectedHeader } = await jwtVerify(accessToken, keys);
  expect([payload.sub, protectedHeader.kid]).toEqual([miraId, decodeProtectedHeader(mira.jwt).kid]);
});

test("a token that the released code signed is accepted while it lasts", async () => {
  // The times in a signed token cannot be moved, so the clock is.
  vi.setSystemTime(decodeJwt(mira.jwt).iat * 1000);
  onTestFinished(() => void vi.useRealTimers());
  const response = await new TestBrowser({ authorization: `Bearer ${mira.jwt}` }).fetch("/api/me");
  expect(await response.json()).toMatchObject({ user: { id: miraId }, claims: { "urn:acme:name": "Mira Holt" } });
});

test("a sign-up that waits for its code finishes, with the password that was typed", async () => {
  const browser = await resume(attempts.signUp, { code: attempts.signUp.code });
  expect(browser.at.page).toBe("/profile");
  expect(await (await tryPassword("ines@example.com", omar.password)).userId()).toBe(await browser.userId());
});

test("a first sign-in that waits at the welcome form finishes, with its claims and its grant", async () => {
  honour(acme, secrets.acme);
  const browser = await resume(attempts.welcome, { name: "Noor Haddad", email: "noor@example.com" });
  const { user, claims } = await browser.session();
  expect([user.email, claims["urn:acme:department"]]).toEqual(["noor@example.com", "Sales"]);
  acme.remember({ sub: secrets.acme.tokens.at(-1).sub });
  await expectRefresh(user.id);
});

test("a sign-in that waits for the second factor finishes", async () => {
  const browser = await resume(attempts.secondFactor, { code: omar.recoveryCodes[2] });
  expect(await browser.userId()).toBe(omarId);
});

test("the queued job runs, with a stored grant", async () => {
  honour(await useRerouted(new GitHubStandIn({ allowLoopback: true })), secrets.github);
  expect(await runNext(collectFollowers, new AbortController().signal)).toBe("done");
  expect(await db().dailyFigure.findMany()).toMatchObject([{ userId: miraId, value: 42 }]);
});
