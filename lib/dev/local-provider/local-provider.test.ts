import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { createRemoteJWKSet, jwtVerify } from "jose";
import { parse } from "node-html-parser";
import * as oauth from "oauth4webapi";
import { CookieJar } from "tough-cookie";
import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { pickPerson } from "@/lib/testing/pick-person";
import { listen } from "../ports";
import { defaultSwitches, startLocalProvider } from ".";

const logouts = [];
const app = createServer(async (request, response) => {
  logouts.push({ path: request.url, token: new URLSearchParams(await text(request)).get("logout_token") });
  response.end();
});
const appUrl = `http://127.0.0.1:${await listen(app)}`;
const local = await startLocalProvider({ appUrl });

beforeEach(() => {
  Object.assign(local.switches, defaultSwitches);
  logouts.length = 0;
});

afterAll(async () => {
  await local.stop();
  app.close();
});

const verifier = oauth.generateRandomCodeVerifier();
const challenge = await oauth.calculatePKCECodeChallenge(verifier);
const redirectUri = (provider) => `${appUrl}/api/auth/callback/${provider.id}`;

const authorizationUrl = (provider, params = {}) =>
  `${provider.url}/auth?${new URLSearchParams({
    client_id: provider.client.id,
    redirect_uri: redirectUri(provider),
    response_type: "code",
    scope: "openid profile email",
    code_challenge: challenge,
    code_challenge_method: "S256",
    ...params,
  })}`;

const post = (url, form, headers = {}) => fetch(url, { method: "POST", body: new URLSearchParams(form), headers });
const asClient = ({ client }) => ({ authorization: `Basic ${btoa(`${client.id}:${client.secret}`)}` });
const token = async (provider, form) => (await post(`${provider.url}/token`, form, asClient(provider))).json();
const refresh = ({ refresh_token }, provider = local) =>
  token(provider, { grant_type: "refresh_token", refresh_token });
const call = (path, tokens, provider = local) =>
  fetch(provider.url + path, { headers: { authorization: `Bearer ${tokens.access_token}` } });
const verify = async (jwt, provider = local) =>
  (await jwtVerify(jwt, createRemoteJWKSet(new URL(`${provider.url}/jwks`)), { issuer: provider.url })).payload;

async function signIn(form, { provider = local, params = {}, jar = new CookieJar() } = {}) {
  const callback = await pickPerson(authorizationUrl(provider, params), form, jar);
  return token(provider, {
    grant_type: "authorization_code",
    code: callback.searchParams.get("code"),
    code_verifier: verifier,
    redirect_uri: redirectUri(provider),
  });
}

test("a picked person's claims come in a signed ID token and from userinfo, with a picture that loads", async () => {
  const tokens = await signIn({ person: "maya" });
  expect(await verify(tokens.id_token)).toMatchObject({ sub: "maya", given_name: "Maya", email_verified: true });
  const userinfo = await (await call("/me", tokens)).json();
  expect(userinfo).toMatchObject({ department: "Design", groups: ["editors", "staff"], mood: "curious" });
  expect(await (await fetch(userinfo.picture)).text()).toContain(">ML<");
});

test("a person made in the form is sent without what was left blank, and their text stays text", async () => {
  const name = '<b>"Ada"</b>';
  const tokens = await signIn({ sub: "ada", name, email: "ada@example.com", groups: "a, b,", picture: "none" });
  expect(await (await call("/me", tokens)).json()).toEqual({
    sub: "ada",
    name,
    given_name: name,
    email: "ada@example.com",
    email_verified: false,
    groups: ["a", "b"],
  });
  const page = parse(await (await fetch(`${local.url}/?edit=ada`)).text());
  expect(page.querySelector("input[name=name]").getAttribute("value")).toBe(name);
  expect(page.querySelector("b")).toBeNull();
});

test("Cancel comes back as access_denied", async () => {
  const callback = await pickPerson(authorizationUrl(local), { cancel: "" });
  expect(callback.searchParams.get("error")).toBe("access_denied");
});

test.each([{ prompt: "select_account" }, { prompt: "login" }, { prompt: "consent" }, { max_age: "0" }])(
  "%o lets a signed-in browser pick somebody else, and signs nobody out of the app",
  async (params) => {
    const jar = new CookieJar();
    await signIn({ person: "maya" }, { jar });
    const tokens = await signIn({ person: "jonas" }, { jar, params });
    expect(await verify(tokens.id_token)).toMatchObject({ sub: "jonas", auth_time: expect.any(Number) });
    expect(logouts).toEqual([]);
  },
);

test("discovery advertises the account chooser, revocation and both kinds of logout", async () => {
  expect(await (await fetch(`${local.url}/.well-known/openid-configuration`)).json()).toMatchObject({
    prompt_values_supported: expect.arrayContaining(["select_account"]),
    revocation_endpoint: expect.any(String),
    end_session_endpoint: expect.any(String),
    backchannel_logout_session_supported: true,
  });
});

test("the calendar scope is granted only while it stays ticked", async () => {
  const params = { scope: "openid calendar" };
  const unticked = await signIn({ person: "maya" }, { params });
  const ticked = await signIn({ person: "maya", scope: "calendar" }, { params });
  expect([unticked.scope, (await call("/calendar", unticked)).status]).toEqual(["openid", 403]);
  expect([ticked.scope, (await call("/calendar", ticked)).status]).toEqual(["openid calendar", 200]);
});

test("a refresh token rotates, and its reuse ends the grant", async () => {
  const first = await signIn({ person: "maya" });
  const second = await refresh(first);
  expect(second.refresh_token).not.toBe(first.refresh_token);
  expect((await call("/me", second)).status).toBe(200);
  expect((await refresh(first)).error).toBe("invalid_grant");
  expect((await refresh(second)).error).toBe("invalid_grant");
});

test("the app can revoke a grant by its refresh token", async () => {
  const { sub } = local.savePerson({});
  const tokens = await signIn({ person: sub });
  expect(local.grantsOf(sub)).toHaveLength(1);
  await post(`${local.url}/token/revocation`, { token: tokens.refresh_token }, asClient(local));
  expect(local.grantsOf(sub)).toEqual([]);
  expect((await call("/me", tokens)).status).toBe(401);
});

test("the switches page shortens tokens, revokes one person's grants and makes an outage", async () => {
  await post(local.url, { tokenLifetime: "1" });
  const [maya, jonas] = [await signIn({ person: "maya" }), await signIn({ person: "jonas" })];
  expect(maya.expires_in).toBe(1);
  await expect.poll(async () => (await call("/me", maya)).status).toBe(401);

  await post(local.url, { revoke: "maya" });
  expect((await refresh(maya)).error).toBe("invalid_grant");

  expect((await post(local.url, { tokenLifetime: "60", outage: "on" })).status).toBe(200);
  expect((await post(`${local.url}/token`, {})).status).toBe(503);
  await post(local.url, { tokenLifetime: "60" });
  expect((await refresh(jonas)).expires_in).toBe(60);
});

test("bad input gets a page that names the cause", async () => {
  expect(await (await post(local.url, { tokenLifetime: "soon" })).text()).toContain("tokenLifetime");
  expect((await post(local.url, { revoke: "maya" }, { origin: "https://example.com" })).status).toBe(403);
  expect(await (await fetch(`${local.url}/interaction/gone`)).text()).toContain("This sign-in is over");
  await expect(signIn({ person: "nobody" })).rejects.toThrow("no such person");
  const params = { redirect_uri: `${appUrl}/elsewhere` };
  await expect(signIn({ person: "maya" }, { params })).rejects.toThrow("redirect_uri");
});

test("signing a person out sends the app a logout token with the session's sid", async () => {
  const { sub } = local.savePerson({});
  const { sid } = await verify((await signIn({ person: sub })).id_token);
  expect(await local.signOut(sub)).toBe(1);
  expect(logouts.map(({ path }) => path)).toEqual(["/api/auth/backchannel-logout/local"]);
  expect(await verify(logouts[0].token)).toMatchObject({ sub, sid: expect.stringContaining(sid) });
});

test("the app's sign-out ends the session at one provider alone, and keeps the grant", async () => {
  const second = await startLocalProvider({ appUrl, id: "second" });
  onTestFinished(() => second.stop());
  const jar = new CookieJar();
  const tokens = await signIn({ person: "maya" }, { jar });
  await signIn({ person: "jonas" }, { jar, provider: second });

  const headers = { cookie: await jar.getCookieString(local.url) };
  const query = new URLSearchParams({ id_token_hint: tokens.id_token, post_logout_redirect_uri: `${appUrl}/` });
  const form = parse(await (await fetch(`${local.url}/session/end?${query}`, { headers })).text()).querySelector(
    "form",
  );
  const body = new URLSearchParams({ xsrf: form.querySelector("input").getAttribute("value"), logout: "yes" });
  const done = await fetch(form.getAttribute("action"), { method: "POST", body, headers, redirect: "manual" });
  expect(done.headers.get("location")).toBe(`${appUrl}/`);
  expect(await verify(logouts[0].token)).toMatchObject({ sub: "maya" });

  const silently = async (provider) =>
    (await pickPerson(authorizationUrl(provider, { prompt: "none" }), { cancel: "" }, jar)).searchParams;
  expect((await silently(local)).get("error")).toBe("login_required");
  expect((await silently(second)).has("code")).toBe(true);
  expect(await refresh(tokens)).toHaveProperty("access_token");
});

test("people, keys and grants survive a restart, and a damaged file is named", async () => {
  const directory = mkdtempSync(join(tmpdir(), "lanyard-provider-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const file = join(directory, "local.json");

  const before = await startLocalProvider({ appUrl, file });
  before.savePerson({ sub: "maya", mood: "rested" });
  const tokens = await signIn({ person: "maya" }, { provider: before });
  await before.stop();

  const after = await startLocalProvider({ appUrl, file });
  onTestFinished(() => after.stop());
  await jwtVerify(tokens.id_token, createRemoteJWKSet(new URL(`${after.url}/jwks`)));
  expect(await (await call("/me", await refresh(tokens, after), after)).json()).toMatchObject({ mood: "rested" });

  writeFileSync(file, "{");
  await expect(startLocalProvider({ appUrl, file })).rejects.toThrow(`${file} is damaged`);
});
