import { expect, onTestFinished, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { sealScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { standIns } from "@/tools/stand-ins/providers";
import { reroute } from "@/tools/stand-ins/reroute";
import { signInForGrant } from "@/tools/testing/grants";
import { getAccessToken } from "./access-token";
import { accountsToReconnect, tokenOrConnectUrl } from "./connect";

const inbox = useInbox();
const reconnect = { ok: false, error: "reconnect_required" };

type Grant = Awaited<ReturnType<typeof signInForGrant>>;

async function useGoogle() {
  const google = await new standIns.google().start();
  const restore = reroute(google);
  onTestFinished(() => google.stop().then(restore));
  useSettings(google.env());
  return google;
}

function demand({ userId, accountId }: Grant, provider: string, scopes?: string[]) {
  return tokenOrConnectUrl(
    { user: { id: userId }, provider: "acme", accountId },
    provider,
    { scopes },
    "/calendar?week=2",
  );
}

/** Opens /connect as a page's demand asks, and presses its button. */
async function pressConnect(grant: Grant, provider: string, scopes?: string[]) {
  const { page, query } = await grant.browser.get(String(await demand(grant, provider, scopes)));
  expect(page).toBe("/connect");
  return grant.browser.post("/connect/start", query);
}

const makeSessionOld = ({ userId }: Grant) =>
  db().session.updateMany({ where: { userId }, data: { authenticatedAt: new Date(0) } });

test("a revoked grant asks for a reconnect, fires the hook once, and ends no session", async () => {
  useConfig({ hooks: { reconnectRequired: ({ mailUser }) => mailUser() } });
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  expect(await accountsToReconnect(grant.userId)).toEqual([]);
  acme.revoke(grant.person);
  await grant.expire();

  expect(await Promise.all([grant.token(), grant.token()])).toEqual([reconnect, reconnect]);
  expect(await grant.token()).toEqual(reconnect);
  expect(acme.requests("refresh")).toHaveLength(1);
  expect(await inbox.mails(grant.person.email ?? "")).toMatchObject([{ subject: "Reconnect Acme to Lanyard" }]);
  expect(await accountsToReconnect(grant.userId)).toMatchObject([{ id: grant.accountId }]);
  expect(await grant.browser.session()).not.toBeNull();
});

test("an expired token with no refresh token does the same, and the next sign-in mends it", async () => {
  const told: string[] = [];
  useConfig({ hooks: { reconnectRequired: ({ accountId }) => void told.push(accountId) } });
  const acme = await useStandIn("acme", { refresh: "none" }, { AUTHORITATIVE: "true" });
  const grant = await signInForGrant(acme);
  await grant.expire();
  expect(await accountsToReconnect(grant.userId)).toHaveLength(1);
  expect(await Promise.all([grant.token(), grant.token()])).toEqual([reconnect, reconnect]);
  await finishBackgroundWork();
  expect(told).toEqual([grant.accountId]);
  expect(await grant.browser.session()).not.toBeNull();

  await grant.browser.signIn(acme, grant.person);
  await grant.workingToken();
});

test("an authoritative provider's word ends the user's sessions, even if the hook throws", async () => {
  useConfig({ hooks: { reconnectRequired: () => Promise.reject(new Error("A bug of the owner's")) } });
  const acme = await useStandIn("acme", {}, { AUTHORITATIVE: "true" });
  const [grant, colleague] = [await signInForGrant(acme), await signInForGrant(acme)];
  acme.revoke(grant.person);
  await grant.expire();
  expect(await grant.token()).toEqual(reconnect);
  expect(await grant.browser.session()).toBeNull();
  expect(await colleague.browser.session()).not.toBeNull();
});

test("a page gets an extra scope without a new sign-in, and keeps those it had", async () => {
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  await makeSessionOld(grant);
  for (const scope of ["calendar", "mail"]) {
    await pressConnect(grant, "acme", [scope]);
    expect(await grant.browser.approve(acme, grant.person)).toMatchObject({ query: { returnTo: "/calendar?week=2" } });
  }
  expect(await demand(grant, "acme", ["calendar", "mail"])).toMatchObject({ ok: true });
});

test("a declined scope ends on a page, and the grant goes on working", async () => {
  const acme = await useStandIn("acme", { grantScopes: (asked) => asked.filter((scope) => scope !== "calendar") });
  const grant = await signInForGrant(acme);
  await pressConnect(grant, "acme", ["calendar"]);
  expect(await grant.browser.approve(acme, grant.person)).toMatchObject({ page: "/connect", query: { tried: "1" } });
  expect(await grant.token({ scopes: ["calendar"] })).toEqual({ ok: false, error: "scope_required" });
  await grant.workingToken();
});

test("one click mends a dead grant with all its scopes", async () => {
  const acme = await useStandIn("acme", {}, { SCOPE: "calendar" });
  const grant = await signInForGrant(acme);
  useSettings({ AUTH_ACME_SCOPE: "" });
  acme.revoke(grant.person);
  await grant.expire();
  await pressConnect(grant, "acme");
  await grant.browser.approve(acme, grant.person);
  await grant.expire();
  await grant.workingToken({ scopes: ["calendar"] });
});

test.each(["a click", "a sign-in"])("at Google, %s asks for consent again to get a refresh token", async (way) => {
  const google = await useGoogle();
  const grant = await signInForGrant(google, makePerson({ hd: "example.com" }));
  // The refresh token ends while the consent stays, so a plain trip brings no new one.
  google.next("refresh", { status: 400, body: { error: "invalid_grant" } });
  await grant.expire();
  expect(await grant.token()).toEqual(reconnect);

  await (way === "a click" ? pressConnect(grant, "google") : grant.browser.through(google, grant.person));
  await grant.browser.approve(google, grant.person);
  await grant.expire();
  await grant.workingToken({ scopes: ["email"] });
});

test("a connect-only provider is linked on demand, after recent authentication, and signs nobody in", async () => {
  const [acme, files] = [await useStandIn(), await useStandIn("files", {}, { CONNECT_ONLY: "true" })];
  const grant = await signInForGrant(acme);
  await makeSessionOld(grant);
  expect(await pressConnect(grant, "files", ["read"])).toMatchObject({ page: "/confirm" });

  await grant.browser.signIn(acme, grant.person);
  await pressConnect(grant, "files", ["read"]);
  await grant.browser.approve(files);
  expect(await getAccessToken(grant.userId, "files", { scopes: ["read"] })).toMatchObject({ ok: true });
  expect(await new TestBrowser().signIn(files)).toMatchObject({ page: "/sign-in", query: { error: "connect_only" } });
});

test("an outage sends nobody to the provider, and a provider that is not set up is named", async () => {
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  await grant.expire();
  acme.next("refresh", { status: 503 });
  expect(await demand(grant, "acme")).toEqual({ ok: false, error: "provider_unavailable" });
  await expect(demand(grant, "gihtub")).rejects.toThrow('"gihtub", which is not set up');
});

test("only a demand that the app made for this user, and for their own account, starts a trip", async () => {
  const acme = await useStandIn();
  const [mira, omar] = [await signInForGrant(acme), await signInForGrant(acme)];
  const press = async (demand: string, browser = mira.browser) =>
    (await browser.post("/connect/start", { demand })).page;

  expect(await press(JSON.stringify({ provider: "acme", scopes: ["admin"] }))).toBe("/link-account");
  expect(await press(sealScopeRequest(omar.userId, { provider: "acme" }))).toBe("/link-account");
  expect(await press(sealScopeRequest(mira.userId, { provider: "acme", accountId: omar.accountId }))).toBe(
    "/link-account",
  );
  expect(await press(sealScopeRequest(mira.userId, { provider: "acme" }), new TestBrowser())).toBe("/sign-in");
  expect(await press(sealScopeRequest(mira.userId, { provider: "acme" }))).toBe("/authorize");
});

test("cancelling at the provider comes back to the demand, and keeps the page that made it", async () => {
  const acme = await useStandIn();
  const grant = await signInForGrant(acme);
  await pressConnect(grant, "acme", ["calendar"]);
  acme.options.deny = true;
  expect(await grant.browser.approve(acme, grant.person)).toMatchObject({
    page: "/connect",
    query: { error: "cancelled", demand: expect.any(String), returnTo: expect.stringMatching(/^\/./) },
  });
});
