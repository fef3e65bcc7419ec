import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair } from "jose";
import * as oidc from "openid-client";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { config } from "#owner/lanyard.config";
import { rotateSigningKey } from "@/lib/api/jwt/signing-keys";
import { requireCaller, route } from "@/lib/auth";
import { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { featureCommands } from "@/lib/platform/features";
import { issueSession } from "@/lib/sessions/issue";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { ageSessions } from "@/tools/testing/forms";
import {
  ageUsedTokens,
  answer,
  appFetch,
  ask,
  discover,
  fillClients,
  REDIRECT_URI,
  register,
  registeredClient,
  tokensFor,
} from "@/tools/testing/oauth-client";
import { createPasswordUser, NEW_PASSWORD, PASSWORD, resetUpToPassword, tryPassword } from "@/tools/testing/passwords";
import { DEVICE_GRANT } from "./client-metadata";
import { createClient, removeClient, renewSecret } from "./clients";
import { listConsents } from "./consents";
import { sweepOAuth } from "./sweep";

const APP = "http://localhost:3000";
const inbox = useInbox();
let browser, userId, client;

beforeEach(async () => {
  useConfig({ features: { oauthServer: true } });
  await db().rateLimit.deleteMany();
  browser = await signInAs();
  userId = await browser.userId();
  client = await registeredClient();
});

const turn = (oauthServer) => Object.assign(config.features, { oauthServer });
const idOf = (each) => each.clientMetadata().client_id;
const me = (token) => appFetch("/api/me", { headers: { authorization: `Bearer ${token}` } });
const post = (endpoint, form, headers) =>
  appFetch(`/api/oauth/${endpoint}`, { method: "POST", body: new URLSearchParams(form), headers });
const errorOf = (promise) =>
  promise.then(
    () => "no error",
    (thrown) => thrown.error ?? thrown.status ?? thrown,
  );
const refresh = (tokens, by = client, more) => oidc.refreshTokenGrant(by, tokens.refresh_token, more);
const events = (type) => db().auditEvent.findMany({ where: { type, userId } });
const ago = (minutes) => new Date(Date.now() - minutes * 60_000);

async function ownersClient(wanted) {
  const made = await createClient({ name: "Desk", redirectUris: [REDIRECT_URI], ...wanted }, { actor: "cli" });
  return discover(made.clientId, made.clientSecret);
}

async function expectDead(tokens, by = client) {
  expect((await me(tokens.access_token)).status).toBe(401);
  expect(await errorOf(oidc.fetchUserInfo(by, tokens.access_token, oidc.skipSubjectCheck))).toBe(401);
  expect(await oidc.tokenIntrospection(by, tokens.access_token)).toEqual({ active: false });
  expect(await errorOf(refresh(tokens, by))).toBe("invalid_grant");
}

describe("an old session", () => {
  const confirm = () => db().session.updateMany({ where: { userId }, data: { authenticatedAt: new Date() } });
  const native = { application_type: "native", redirect_uris: ["http://127.0.0.1/callback"] };

  test.each([
    ["a web app", {}, () => REDIRECT_URI],
    ["a native app", native, (port) => `http://127.0.0.1:${port}/callback`],
  ])("must be confirmed to allow %s for the first time, or to allow it more", async (_, metadata, uriAt) => {
    const app = await registeredClient(metadata);
    const askAt = (port, params) => ask(browser, app, { redirect_uri: uriAt(port), ...params });
    const early = await askAt(4001);
    await ageSessions(userId);
    expect((await answer(browser, "allow", early)).page).toBe("/confirm");
    const { page, query } = await askAt(4001);
    expect([page, await listConsents(userId)]).toEqual(["/confirm", []]);
    expect((await answer(browser, "deny", early)).query.error).toBe("access_denied");

    await confirm();
    await browser.get(query.returnTo);
    expect((await answer(browser)).query).toHaveProperty("code");
    await ageSessions(userId);
    expect((await askAt(4002, { prompt: "consent" })).page).toBe("/oauth/consent");
    expect((await answer(browser)).query).toHaveProperty("code");
    for (const more of [{ scope: "openid roles" }, { resource: `${APP}/api/notes` }]) {
      expect((await askAt(4002, more)).page).toBe("/confirm");
    }
  });

  test("must be confirmed to allow a stranger's device, but allows the owner's own app", async () => {
    const tool = await registeredClient({ grant_types: [DEVICE_GRANT], response_types: [], redirect_uris: [] });
    const { user_code } = await oidc.initiateDeviceAuthorization(tool, {});
    await ageSessions(userId);
    const { page, query } = await browser.post("/oauth/device/submit", { user_code });
    expect(page).toBe("/confirm");
    expect(await tokensFor(browser, await ownersClient())).toHaveProperty("access_token");

    await confirm();
    await browser.get(query.returnTo);
    expect((await answer(browser)).query.notice).toBe("device_allowed");
  });
});

describe("the code flow", () => {
  test("openid-client gets tokens, reads the user, refreshes and revokes", async () => {
    const { page, redeem } = await ask(browser, client);
    expect(page).toBe("/oauth/consent");
    const { query } = await answer(browser);
    const tokens = await redeem();
    expect(tokens.claims()).toMatchObject({ iss: APP, sub: userId, name: "Mira Holt", email_verified: true });
    expect((await listConsents(userId))[0].lastUsedAt).not.toBeNull();
    expect(await oidc.fetchUserInfo(client, tokens.access_token, userId)).toMatchObject({ name: "Mira Holt" });
    expect((await (await me(tokens.access_token)).json()).user).toMatchObject({ id: userId, name: "Mira Holt" });
    expect(await oidc.tokenIntrospection(client, tokens.access_token)).toMatchObject({ active: true, sub: userId });

    const stored = JSON.stringify(await db().oAuthRecord.findMany());
    for (const secret of [query.code, tokens.access_token, tokens.refresh_token]) expect(stored).not.toContain(secret);

    await browser.post("/sign-out/submit");
    const next = await refresh(tokens);
    expect(next.refresh_token).not.toBe(tokens.refresh_token);
    expect((await me(next.access_token)).status).toBe(200);
    await oidc.tokenRevocation(client, next.refresh_token);
    await expectDead(next);
    expect(await events("app_allowed")).toHaveLength(1);
    expect(await events("app_token_reused")).toEqual([]);
  });

  test("only an access token opens the API, and the app's own JWT still does", async () => {
    await rotateSigningKey({ now: true });
    const fresh = await registeredClient();
    const tokens = await tokensFor(browser, fresh);
    await ask(browser, fresh, { prompt: "consent" });
    const { code } = (await answer(browser)).query;
    for (const other of [tokens.id_token, tokens.refresh_token, code]) expect((await me(other)).status).toBe(401);
    expect(await errorOf(refresh({ refresh_token: tokens.access_token }, fresh))).toBe("invalid_grant");
    const { accessToken } = await (await browser.post("/api/v1/token")).response.json();
    expect((await me(accessToken)).status).toBe(200);
  });

  test("both documents give the metadata whatever the Host, and with the feature off it is as released", async () => {
    const headers = { host: "evil.example", "x-forwarded-host": "evil.example", "x-forwarded-proto": "https" };
    const read = (name) => appFetch(`/.well-known/${name}`, { headers });
    const metadata = await (await read("oauth-authorization-server")).json();
    expect(await (await read("openid-configuration")).json()).toEqual(metadata);
    const released = { issuer: APP, jwks_uri: `${APP}/.well-known/jwks.json` };
    expect(metadata).toMatchObject({ ...released, token_endpoint: `${APP}/api/oauth/token` });
    expect(metadata).toMatchObject({ response_types_supported: ["code"], code_challenge_methods_supported: ["S256"] });

    const { access_token } = await tokensFor(browser, client);
    turn(false);
    expect(await (await read("openid-configuration")).json()).toEqual(released);
    expect((await read("oauth-authorization-server")).status).toBe(404);
    expect((await post("token", {})).status).toBe(404);
    expect((await me(access_token)).status).toBe(401);
  });

  test("Deny gives nothing, and a later Allow does not undo it", async () => {
    const at = await ask(browser, client, { state: "a\0b" });
    expect((await answer(browser, "deny")).query).toMatchObject({ error: "access_denied", state: "a\0b", iss: APP });
    expect((await answer(browser, "allow", at)).query.error).toBe("app_request_expired");
    expect(await listConsents(userId)).toEqual([]);
  });

  test("a request cannot be answered from another browser or another site", async () => {
    const at = await ask(browser, client);
    expect((await answer(await signInAs(), "allow", at)).query.error).toBe("app_request_expired");
    const form = { request: at.query.request, answer: "allow" };
    const { response } = await browser.post("/oauth/consent/answer", form, { origin: "https://client.example" });
    expect(response.status).toBe(403);
    expect((await answer(browser, "allow", at)).query.code).toBeDefined();
  });

  test("a web client is remembered for the same scopes, resource and redirect URI, and a native one never", async () => {
    const [other, loopback] = ["https://other.example/callback", "http://127.0.0.1/callback"];
    const web = await registeredClient({ redirect_uris: [REDIRECT_URI, other] });
    await tokensFor(browser, web);
    expect((await ask(browser, web, { scope: "email" })).query.code).toBeDefined();
    for (const more of [
      { scope: "roles" },
      { resource: `${APP}/api/mcp` },
      { redirect_uri: other },
      { prompt: "consent" },
    ]) {
      expect((await ask(browser, web, more)).page).toBe("/oauth/consent");
    }

    const native = await registeredClient({ redirect_uris: [loopback, "com.example.app:/callback"] });
    for (const redirect_uri of ["http://127.0.0.1:49152/callback", "com.example.app:/callback", loopback, loopback]) {
      expect((await ask(browser, native, { redirect_uri })).page).toBe("/oauth/consent");
      expect((await answer(browser)).url.href).toContain(`${redirect_uri}?code=`);
    }
  });

  test("form_post answers with a page whose policy allows only its own script", async () => {
    await ask(browser, client, { response_mode: "form_post" });
    const { response } = await answer(browser);
    expect(await response.text()).toContain(`action="${REDIRECT_URI}"`);
    expect(response.headers.get("content-security-policy")).toMatch(/script-src 'sha256-[^ ;]+';/);
  });

  test("claims and roles come only under their scopes, and never stale or server-only ones", async () => {
    useConfig({ serverOnlyClaims: ["urn:acme:email"] });
    const signedIn = await signedInBrowser(await useStandIn());
    const id = await signedIn.userId();
    const info = ({ access_token }) => oidc.fetchUserInfo(client, access_token, id);
    expect(await info(await tokensFor(signedIn, client, { scope: "openid" }))).toEqual({ sub: id });

    const tokens = await tokensFor(signedIn, client, { scope: "openid claims roles" });
    expect(await info(tokens)).toMatchObject({ "urn:acme:name": expect.any(String), roles: ["Visitor"] });
    expect(await info(tokens)).not.toHaveProperty("urn:acme:email");
    await db().account.updateMany({ where: { userId: id }, data: { deadAt: new Date() } });
    expect(await info(tokens)).not.toHaveProperty("urn:acme:name");
  });

  test("a request with no scope gets the default ones, and unknown scopes are left out", async () => {
    expect((await tokensFor(browser, client, { scope: "" })).scope).toBe("profile email");
    expect((await tokensFor(browser, client, { scope: "email everything" })).scope).toBe("email");
    expect((await ask(browser, client, { scope: "everything" })).query.error).toBe("invalid_scope");
    const narrow = await ownersClient({ scopes: ["email"] });
    expect((await ask(browser, narrow, { scope: "roles" })).query.error).toBe("invalid_scope");
  });
});

describe("the sign-in step", () => {
  test("a stranger signs in first, and the server follows a change of user", async () => {
    const [first, second] = [await createPasswordUser(), await createPasswordUser()];
    const visitor = new TestBrowser();
    const signIn = ({ email }, { query: { returnTo } }) =>
      visitor.post("/sign-in/start", { email, password: PASSWORD, returnTo });
    const desk = await ownersClient({ skipConsent: true });
    const started = await ask(visitor, desk);
    expect(started.page).toBe("/sign-in");
    await signIn(first, started);
    expect((await started.redeem()).claims().sub).toBe(first.id);

    const waiting = await ask(visitor, client);
    await visitor.post("/sign-out/submit");
    expect((await ask(visitor, desk, { prompt: "none" })).query.error).toBe("login_required");
    expect((await signIn(second, await answer(visitor, "allow", waiting))).page).toBe("/oauth/consent");
    await answer(visitor);
    expect((await waiting.redeem()).claims().sub).toBe(second.id);
    expect((await tokensFor(visitor, desk, { prompt: "none" })).claims().sub).toBe(second.id);
  });

  test("prompt=login and max_age ask the user to confirm, and the form is no way around it", async () => {
    const { id, email } = await createPasswordUser();
    const visitor = await tryPassword(email);
    client = await ownersClient();
    await db().session.updateMany({ where: { userId: id }, data: { authenticatedAt: ago(60) } });
    expect((await ask(visitor, client, { max_age: "7200" })).page).toBe("/oauth/consent");
    expect((await ask(visitor, client, { max_age: "60" })).page).toBe("/confirm");
    expect((await ask(visitor, client, { max_age: "60", prompt: "none" })).query.error).toBe("login_required");
    expect((await ask(visitor, client, { prompt: "none" })).query.error).toBe("consent_required");

    const { page, query, redeem } = await ask(visitor, client, { prompt: "login" });
    expect(page).toBe("/confirm");
    const request = new URL(query.returnTo, APP).searchParams.get("request");
    expect((await answer(visitor, "allow", { query: { request } })).page).toBe("/confirm");
    await visitor.post("/confirm/start", { password: PASSWORD, returnTo: query.returnTo });
    await answer(visitor);
    expect((await redeem()).claims().auth_time * 1000).toBeGreaterThan(ago(1).getTime());
  });

  test("an id_token_hint for another user ends in login_required", async () => {
    const desk = await ownersClient({ skipConsent: true });
    const { id_token } = await tokensFor(browser, desk);
    expect((await ask(await signInAs(), desk, { id_token_hint: id_token })).query.error).toBe("login_required");
  });

  test("a session that only an organization's provider vouches for must be confirmed first", async () => {
    const visit = new Visit(new Headers());
    await issueSession(visit, { userId, provider: "password", persistent: false, claims: [], limited: true });
    await browser.jar.setCookie(visit.newCookies[0], APP);
    const desk = await ownersClient({ skipConsent: true });
    expect((await ask(browser, desk)).page).toBe("/confirm");
    expect((await ask(browser, desk, { prompt: "none" })).query.error).toBe("login_required");
  });

  test("an administrator who impersonates a user gives no consent, not even one that is skipped", async () => {
    const admin = await signInAs({ roles: ["Admin"] });
    const waiting = await ask(admin, client);
    await admin.post("/admin/change", { change: "impersonate", userId });
    const desk = await ownersClient({ skipConsent: true });
    expect((await answer(admin, "allow", waiting)).page).toBe("/confirm");
    expect((await ask(admin, desk)).page).toBe("/confirm");
    expect((await ask(admin, desk, { prompt: "none" })).query.error).toBe("login_required");
    expect(await listConsents(userId)).toEqual([]);
  });
});

describe("known attacks", () => {
  async function atOnce(form) {
    const send = () => post("token", { client_id: idOf(client), ...form }).then((response) => response.json());
    const answers = await Promise.all(Array.from({ length: 8 }, send));
    expect(answers.flatMap(({ error }) => error ?? [])).toEqual(Array(7).fill("invalid_grant"));
    await expectDead(answers.find(({ error }) => !error));
    expect(await events("app_token_reused")).toHaveLength(1);
  }

  test("a code that is redeemed eight times at once works once, and its tokens end", async () => {
    const { verifier } = await ask(browser, client);
    const { code } = (await answer(browser)).query;
    await atOnce({ grant_type: "authorization_code", code, code_verifier: verifier, redirect_uri: REDIRECT_URI });
  });

  test("a refresh token that comes again after two minutes ends its successors, but no other device", async () => {
    const [first, otherDevice] = [await tokensFor(browser, client), await tokensFor(browser, client)];
    const second = await refresh(first);
    await ageUsedTokens(100);
    expect((await refresh(first)).refresh_token).toBe(second.refresh_token);
    await ageUsedTokens(21);
    expect(await errorOf(refresh(first))).toBe("invalid_grant");
    await expectDead(second);
    expect(await events("app_token_reused")).toHaveLength(1);
    expect((await me((await refresh(otherDevice)).access_token)).status).toBe(200);
  });

  test("within the two minutes, it serves no other client and revives nothing", async () => {
    const first = await tokensFor(browser, client);
    const second = await refresh(first);
    expect(await errorOf(refresh(first, await registeredClient()))).toBe("invalid_grant");
    await oidc.tokenRevocation(client, second.refresh_token);
    await expectDead(first);
  });

  test("a refresh needs the client's secret, and its hash is no secret", async () => {
    const server = await registeredClient({ token_endpoint_auth_method: "client_secret_basic" });
    const tokens = await tokensFor(browser, server);
    const { secretHash } = await db().oAuthClient.findUnique({ where: { id: idOf(server) } });
    expect(JSON.stringify(await db().oAuthClient.findMany())).not.toContain(server.clientMetadata().client_secret);
    for (const secret of [undefined, "wrong", secretHash]) {
      expect(await errorOf(refresh(tokens, await discover(idOf(server), secret)))).toBe("invalid_client");
    }
    expect(await errorOf(refresh(tokens, client))).toBe("invalid_grant");
    expect(await errorOf(refresh(tokens, server))).toBe("no error");
  });

  test("the resource and the scope cannot be switched after consent", async () => {
    const [mcp, api] = [`${APP}/api/mcp`, "https://api.example"];
    turn({ resources: [api] });
    for (const params of [{ resource: mcp }, {}]) {
      const { redeem } = await ask(browser, client, params);
      await answer(browser);
      expect(await errorOf(redeem({ resource: api }))).toBe("invalid_target");
    }
    const tokens = await tokensFor(browser, client, { resource: mcp });
    expect(await errorOf(refresh(tokens, client, { resource: `${APP}/api` }))).toBe("invalid_target");
    expect(await errorOf(refresh(tokens, client, { scope: "roles" }))).toBe("invalid_scope");
    const { access_token } = await refresh(tokens);
    expect(await oidc.tokenIntrospection(client, access_token)).toMatchObject({ aud: mcp });
    expect((await me(access_token)).status).toBe(401);
    expect((await ask(browser, client, { resource: `${APP}.evil.example` })).query.error).toBe("invalid_target");
  });

  test("a token for a path opens only what is at or below it, and never /api/mcp from above", async () => {
    const notes = route(async (request) => Response.json(await requireCaller(request, { scope: "email" })));
    async function opens(path) {
      const { access_token } = await tokensFor(browser, client, { resource: APP + path });
      const headers = { authorization: `Bearer ${access_token}` };
      const answers = await Promise.all([
        me(access_token),
        notes(new Request(`${APP}/api/notes/1`, { headers }), { params: {} }),
        appFetch("/api/mcp", { method: "POST", headers }),
      ]);
      return answers.map(({ status }) => status);
    }
    expect(await opens("/api/me")).toEqual([200, 401, 401]);
    expect(await opens("/api/notes/")).toEqual([401, 200, 401]);
    expect(await opens("/api/note")).toEqual([401, 401, 401]);
    expect(await opens("/api")).toEqual([200, 200, 401]);
  });

  test("no client can have a javascript: redirect, or another that is unsafe", async () => {
    const schemes = ["javascript:alert(1)", " JavaScript:alert(1)", "java\tscript:alert(1)", "data:text/html,a"];
    for (const uri of [...schemes, "http://client.example/", "https:client.example", `${REDIRECT_URI}#a`, "/a"]) {
      const response = await register({ redirect_uris: [uri], application_type: "native" });
      expect(await response.json(), uri).toMatchObject({ error: "invalid_redirect_uri" });
      expect(await createClient({ name: "Desk", redirectUris: [uri] }, { actor: "cli" })).toMatchObject({ ok: false });
    }
    for (const redirect_uri of [schemes[0], `${REDIRECT_URI}/more`, "https://client.example:8443/callback"]) {
      expect((await ask(browser, client, { redirect_uri })).response.status).toBe(400);
    }
  });

  test("only the owner's client with a secret may leave out PKCE, and never by halves", async () => {
    const none = { code_challenge: "", code_challenge_method: "" };
    const stranger = await registeredClient({ token_endpoint_auth_method: "client_secret_basic", kind: "owner" });
    for (const each of [client, stranger, await ownersClient()]) {
      expect((await ask(browser, each, none)).query.error).toBe("invalid_request");
    }
    const server = await ownersClient({ confidential: true, skipConsent: true });
    const withoutVerifier = ({ url }) => errorOf(oidc.authorizationCodeGrant(server, url));
    expect(await withoutVerifier(await ask(browser, server, none))).toBe("no error");
    expect(await withoutVerifier(await ask(browser, server))).toBe("invalid_grant");
    expect(await errorOf((await ask(browser, server, none)).redeem())).toBe("invalid_request");
  });

  test("a challenge must be S256 and the code's own, and the implicit flow does not exist", async () => {
    const server = await ownersClient({ confidential: true, skipConsent: true });
    const refused = async (params) => (await ask(browser, server, params)).url.href;
    expect(await refused({ code_challenge_method: "plain" })).toContain("error=invalid_request");
    expect(await refused({ response_type: "token" })).toContain("error=unsupported_response_type");
    const { redeem } = await ask(browser, server);
    expect(await errorOf(redeem({}, await ask(browser, server)))).toBe("invalid_grant");
  });

  test("only the owner's servers may introspect another client's token, and nobody may revoke it", async () => {
    const { access_token } = await tokensFor(browser, client);
    const stranger = await registeredClient({ token_endpoint_auth_method: "client_secret_post" });
    await oidc.tokenRevocation(stranger, access_token);
    const isActive = async (by) => (await oidc.tokenIntrospection(by, access_token)).active;
    expect([await isActive(stranger), await isActive(await ownersClient())]).toEqual([false, false]);
    expect(await isActive(await ownersClient({ confidential: true, redirectUris: [] }))).toBe(true);
  });

  test("a malformed or oversized request gets an OAuth error", async () => {
    const names = ["token", "code", "refresh_token", "device_code", "scope", "resource", "redirect_uri"];
    const odd = Object.fromEntries(names.map((name) => [name, "\0\ud800'<"]));
    const form = { "content-type": "application/x-www-form-urlencoded" };
    const requests = [
      ...["authorization_code", "refresh_token", DEVICE_GRANT, "password"].map((grant_type) => ({
        body: new URLSearchParams({ ...odd, grant_type, client_id: idOf(client), token: "" }),
      })),
      { body: new URLSearchParams({ client_id: "\0" }) },
      { body: "x".repeat(70_000), headers: form },
      { body: "[".repeat(10_000), headers: { "content-type": "application/json" } },
      { body: "a=%", headers: { "content-type": `${form["content-type"]}; charset=odd` } },
      { body: "", headers: { ...form, authorization: "Basic JTol" } },
      {},
    ];
    for (const endpoint of ["token", "revoke", "introspect", "device", "userinfo", "register"]) {
      for (const init of requests) {
        const response = await appFetch(`/api/oauth/${endpoint}`, { method: "POST", ...init });
        expect([400, 401], `${endpoint} ${init.body}`.slice(0, 200)).toContain(response.status);
        expect((await response.json()).error).toMatch(/^(invalid|unsupported|unauthorized)_/);
      }
    }
    for (const name of [...names, "client_id", "max_age", "prompt", "id_token_hint", "response_mode", "request"]) {
      for (const value of ["\0\ud800'<", `${APP}/\0`, "9".repeat(9_000)]) {
        expect((await ask(browser, client, { [name]: value })).response.status, name).toBeLessThan(500);
      }
    }
    const page = await browser.fetch("/api/oauth/authorize?client_id=none", { headers: { accept: "text/html" } });
    expect([page.status, await page.text()]).toEqual([400, expect.stringContaining("does not know the app")]);
  });
});

describe("the device flow", () => {
  let tool, device;
  const enter = (by, user_code = device.user_code) => by.post("/oauth/device/submit", { user_code });
  const poll = () => oidc.genericGrantRequest(tool, DEVICE_GRANT, { device_code: device.device_code });

  beforeEach(async () => {
    tool = await ownersClient({ redirectUris: [], device: true, skipConsent: true });
    device = await oidc.initiateDeviceAuthorization(tool, { scope: "openid email" });
  });

  test("openid-client gets tokens once the user has entered the code and allowed it", async () => {
    expect(device.verification_uri).toBe(`${APP}/oauth/device`);
    expect((await enter(browser, ` ${device.user_code.toLowerCase()}`)).page).toBe("/oauth/consent");
    expect(await errorOf(poll())).toBe("authorization_pending");
    expect((await answer(browser)).query.notice).toBe("device_allowed");
    const tokens = await oidc.pollDeviceAuthorizationGrant(tool, { ...device, interval: 0 });
    expect(tokens.claims().sub).toBe(userId);
    expect((await me((await refresh(tokens, tool)).access_token)).status).toBe(200);
    expect((await enter(browser)).query.error).toBe("wrong_device_code");
    expect(await errorOf(poll())).toBe("invalid_grant");
  });

  test("nobody else can approve or deny a code that a user has entered", async () => {
    const at = await enter(browser);
    const other = await signInAs();
    expect((await enter(other)).query.error).toBe("wrong_device_code");
    const cookies = await browser.jar.getCookies(APP);
    await other.jar.setCookie(String(cookies.find(({ key }) => key === "lanyard.oauth")), APP);
    await answer(other, "switch", at);
    for (const choice of ["allow", "deny"]) {
      expect((await answer(other, choice, at)).query.error).toBe("app_request_expired");
    }
    expect(await errorOf(poll())).toBe("authorization_pending");
    expect((await answer(browser, "deny", at)).query.notice).toBe("device_denied");
    expect(await errorOf(poll())).toBe("access_denied");
  });

  test("its holder can give a code up, to enter it with another account", async () => {
    const { page, query } = await answer(browser, "switch", await enter(browser));
    expect([page, query.returnTo]).toEqual([
      "/sign-out",
      `/oauth/device?user_code=${device.user_code.replace("-", "")}`,
    ]);
    const other = await signInAs();
    await answer(other, "allow", await enter(other));
    expect((await poll()).claims().sub).toBe(await other.userId());
  });

  test("a user has ten guesses, however many are sent at once", async () => {
    const guesses = await Promise.all(Array.from({ length: 14 }, () => enter(browser, "AAAA-AAAA")));
    expect(guesses.filter(({ query }) => query.error === "wrong_device_code")).toHaveLength(10);
    expect((await enter(browser)).query.error).toBe("too_many_tries");
  });
});

describe("users stay in control", () => {
  test("Revoke ends the app's tokens and its unredeemed code, and only its own user can press it", async () => {
    const tokens = await tokensFor(browser, client);
    const { redeem, ...withCode } = await ask(browser, client);
    const [{ id }] = await listConsents(userId);
    const download = await (await browser.post("/security/download")).response.json();
    expect(download.apps).toMatchObject([{ name: "Quill", scopes: ["openid", "profile", "email"] }]);
    await (await signInAs()).post("/security/apps/revoke", { id });
    expect((await me(tokens.access_token)).status).toBe(200);

    await Promise.all([1, 2].map(() => browser.post("/security/apps/revoke", { id })));
    await expectDead(tokens);
    expect(await errorOf(redeem({}, withCode))).toBe("invalid_grant");
    expect(await events("app_revoked")).toHaveLength(1);
    expect((await ask(browser, client)).page).toBe("/oauth/consent");
  });

  test.each([true, false])("a lock ends them for good, also if the feature is off then (on: %s)", async (isOn) => {
    const tokens = await tokensFor(browser, client);
    const admin = await signInAs({ roles: ["Admin"] });
    turn(isOn);
    await admin.post("/admin/change", { change: "lock", userId });
    await admin.post("/admin/change", { change: "unlock", userId });
    turn(true);
    expect((await db().user.findUnique({ where: { id: userId } })).lockedUntil).toBeNull();
    await expectDead(tokens);
    expect(await listConsents(userId)).toEqual([]);
  });

  test("an administrator's lock with an end pauses them", async () => {
    const tokens = await tokensFor(browser, client);
    const admin = await signInAs({ roles: ["Admin"] });
    await admin.post("/admin/change", { change: "lock", userId, until: "2999-01-01T10:00" });
    await expectDead(tokens);
    await admin.post("/admin/change", { change: "unlock", userId });
    expect((await me((await refresh(tokens)).access_token)).status).toBe(200);
  });

  test("a lock for wrong authenticator codes, which sets only a date, pauses them", async () => {
    const tokens = await tokensFor(browser, client);
    const lockUntil = (lockedUntil) => db().user.update({ where: { id: userId }, data: { lockedUntil } });
    await lockUntil(ago(-15));
    await expectDead(tokens);
    await lockUntil(ago(1));
    expect((await me((await refresh(tokens)).access_token)).status).toBe(200);
  });

  test("a required second factor pauses them until the user has one", async () => {
    const tokens = await tokensFor(browser, client);
    await db().user.update({ where: { id: userId }, data: { secondFactorRequired: true } });
    await expectDead(tokens);
    await giveAuthenticator(userId);
    expect((await me((await refresh(tokens)).access_token)).status).toBe(200);
  });

  test("a password reset and a deletion end them", async () => {
    const { id, email } = await createPasswordUser();
    const before = await tokensFor(await tryPassword(email), client);
    const visitor = await resetUpToPassword(email, inbox);
    await visitor.submit({ password: NEW_PASSWORD });
    await expectDead(before);

    const after = await tokensFor(visitor, client);
    expect((await me(after.access_token)).status).toBe(200);
    await visitor.post("/security/delete/submit", { understood: "on" });
    expect(await db().user.count({ where: { id } })).toBe(0);
    await expectDead(after);
  });
});

describe("clients", () => {
  /** A server of the client's on loopback. */
  async function publish(document) {
    const served = { status: 200, reads: 0, document };
    const server = createServer((_, response) => {
      served.reads += 1;
      const usual = { client_id: served.url, client_name: "Agent", redirect_uris: ["http://localhost/callback"] };
      response.writeHead(served.status).end(JSON.stringify({ ...usual, ...served.document }));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const origin = `http://127.0.0.1:${server.address().port}`;
    return Object.assign(served, { origin, url: `${origin}/client.json` });
  }
  const loopback = { redirect_uri: "http://localhost:51234/callback" };

  test("a metadata document is fetched through the guard, kept for a while, and can be turned off", async () => {
    const served = await publish();
    const agent = await discover(served.url);
    expect((await ask(browser, agent, loopback)).response.status).toBe(400);
    expect(served.reads).toBe(0);

    useSettings({ AUTH_PRIVATE_ORIGINS: served.origin });
    const tokens = await tokensFor(browser, agent, loopback);
    expect(served.reads).toBe(1);
    await db().oAuthClient.update({ where: { id: served.url }, data: { freshUntil: ago(3 * 24 * 60) } });
    for (served.status of [503, 403]) expect(await errorOf(refresh(tokens, agent))).toBe("no error");
    served.status = 404;
    expect(await errorOf(refresh(tokens, agent))).toBe("invalid_client");

    turn({ metadataDocuments: false });
    expect((await me(tokens.access_token)).status).toBe(401);
    expect((await ask(browser, agent, loopback)).response.status).toBe(400);
  });

  test("a document works while the table has no room, and is stored once a user allows it", async () => {
    const served = await publish();
    useSettings({ AUTH_PRIVATE_ORIGINS: served.origin });
    await fillClients();
    const { redeem } = await ask(browser, await discover(served.url), loopback);
    const isStored = () => db().oAuthClient.count({ where: { id: served.url } });
    expect(await isStored()).toBe(0);
    await answer(browser);
    expect([(await redeem()).claims().sub, await isStored()]).toEqual([userId, 1]);
  });

  test("a document that names another id, a secret or a javascript: redirect is refused", async () => {
    const served = await publish();
    useSettings({ AUTH_PRIVATE_ORIGINS: served.origin });
    const agent = await discover(served.url);
    for (served.document of [
      { client_id: idOf(client) },
      { token_endpoint_auth_method: "client_secret_basic" },
      { redirect_uris: [loopback.redirect_uri, "javascript:alert(1)"] },
      { padding: "x".repeat(11_000) },
    ]) {
      const { response } = await ask(browser, agent, loopback);
      expect([response.status, (await response.json()).error]).toEqual([400, "invalid_client"]);
    }
  });

  test("a client may prove itself with a key, which is fetched through the guard too", async () => {
    const { privateKey, publicKey } = await generateKeyPair("ES256");
    const served = await publish({ keys: [await exportJWK(publicKey)] });
    const id = idOf(await registeredClient({ token_endpoint_auth_method: "private_key_jwt", jwks_uri: served.url }));
    const agent = new oidc.Configuration(client.serverMetadata(), id, {}, oidc.PrivateKeyJwt(privateKey));
    agent[oidc.customFetch] = appFetch;
    oidc.allowInsecureRequests(agent);
    expect(await errorOf(tokensFor(browser, agent))).toMatch(/^invalid_client/);
    expect(served.reads).toBe(0);
    useSettings({ AUTH_PRIVATE_ORIGINS: served.origin });
    expect((await tokensFor(browser, agent)).claims().sub).toBe(userId);
  });

  test("registration is limited, grants no privilege, is open to scripts, and can be turned off", async () => {
    useSettings({ CLIENT_IP_HEADER: "x-real-ip" });
    const wanted = { redirect_uris: [REDIRECT_URI], client_name: "Qu\u202eill\n", skipConsent: true, kind: "owner" };
    const send = () => register(wanted, { "x-real-ip": "203.0.113.9" });
    const responses = await Promise.all(Array.from({ length: 32 }, send));
    expect(responses.filter(({ status }) => status === 429)).toHaveLength(2);
    const created = responses.find(({ status }) => status === 201);
    expect(created.headers.get("access-control-allow-origin")).toBe("*");
    const stored = await db().oAuthClient.findUnique({ where: { id: (await created.json()).client_id } });
    expect(stored).toMatchObject({ kind: "registered", name: "Qu ill", skipConsent: false });

    turn({ registration: false });
    expect((await register(wanted)).status).toBe(404);
    expect((await discover("any")).serverMetadata().registration_endpoint).toBeUndefined();
    expect((await ask(browser, client)).response.status).toBe(400);
  });

  test("a new secret replaces the old one, and removing a client ends its tokens", async () => {
    const server = await ownersClient({ confidential: true });
    const tokens = await tokensFor(browser, server);
    const { clientSecret } = await renewSecret(idOf(server), { actor: "cli" });
    expect(await errorOf(refresh(tokens, server))).toBe("invalid_client");
    const { access_token } = await refresh(tokens, await discover(idOf(server), clientSecret));
    await removeClient(idOf(server), { actor: "cli" });
    expect((await me(access_token)).status).toBe(401);
  });

  test("the command registers a client that works, and says what is wrong with another", async () => {
    const printed = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => printed.mockRestore());
    const command = await (await featureCommands()).client();
    const create = (...words) => command.parseAsync(["create", "Desk", ...words], { from: "user" });
    await create("--redirect-uri", REDIRECT_URI, "--skip-consent", "--scope", "roles");
    const desk = await discover(JSON.parse(printed.mock.lastCall[0]).clientId);
    const { redeem } = await ask(browser, desk, { scope: "roles" });
    expect((await redeem()).scope).toBe("roles");
    await expect(create("--redirect-uri", "http://desk.example/")).rejects.toThrow("must use https");
  });

  test("over HTTPS, the endpoints and the flow are the same", async () => {
    useSettings({ AUTH_URL: "https://app.example" });
    const [secure, visitor] = [await registeredClient(), await signInAs()];
    expect(secure.serverMetadata().token_endpoint).toBe("https://app.example/api/oauth/token");
    expect((await me((await tokensFor(visitor, secure)).access_token)).status).toBe(200);
  });

  test("the sweep removes what has expired and agents that nobody allowed, and keeps the rest", async () => {
    const [unused, desk] = [await registeredClient(), await ownersClient()];
    const [spent, live] = [await tokensFor(browser, client), await tokensFor(browser, client)];
    const where = { consent: { userId } };
    const [{ id }] = await db().oAuthAuthorization.findMany({ where, orderBy: { createdAt: "asc" } });
    await db().oAuthRecord.updateMany({ where: { authorizationId: id }, data: { expiresAt: ago(61) } });
    expect((await me(spent.access_token)).status).toBe(401);
    await db().oAuthAuthorization.updateMany({ data: { createdAt: ago(61) } });
    await db().oAuthClient.updateMany({ data: { createdAt: ago(91 * 24 * 60) } });

    await sweepOAuth.run({ signal: new AbortController().signal });
    const left = (await db().oAuthClient.findMany()).map((each) => each.id);
    expect([unused, desk, client].map((each) => left.includes(idOf(each)))).toEqual([false, true, true]);
    expect(await db().oAuthAuthorization.count({ where })).toBe(1);
    expect(await errorOf(refresh(live))).toBe("no error");
  });
});
