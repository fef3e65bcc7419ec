import * as oidc from "openid-client";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import * as z from "zod";
import { db, defineJob, getAccessToken } from "@/lib";
import { GenericStandIn } from "@/lib/dev/stand-ins/generic";
import { getSharedToken } from "@/lib/features/organizations/grants";
import { deliverDue } from "@/lib/jobs/events/deliver";
import { runNext } from "@/lib/jobs/queue/run";
import { TestBrowser } from "@/lib/testing/browser-session";
import { totpCode } from "@/lib/testing/factors";
import { useConfig } from "@/lib/testing/world";
import { expireTokens, useRerouted } from "@/tools/testing/built-in";
import { ask, discover } from "@/tools/testing/oauth-client";
import { tryPassword } from "@/tools/testing/passwords";
import { makeAcme } from "../last-release/acme.js";
import { releasedConfig } from "../last-release/settings";
import { browserWith, honour } from "../stored-database";

const patiently = { waitMs: 20_000 };
const { signal } = new AbortController();
const call = async (token, path, init) =>
  (await new TestBrowser({ authorization: `Bearer ${token}` }).fetch(path, init)).json();

/** The tests of what last-release/fill.js writes. `secrets` is what it printed, and is read only as they run. */
export function testEachThing(secrets) {
  let acme;
  beforeEach(async () => {
    useConfig(releasedConfig);
    acme = await useRerouted(makeAcme(GenericStandIn));
    for (const issued of [secrets.mira.atAcme, secrets.noor.atAcme, secrets.sharedAccount]) honour(acme, issued);
  });

  const idOf = (name) => secrets[name].session.user.id;
  const roleOf = async (name) => (await db().member.findFirst({ where: { userId: idOf(name) } }))?.role;

  test.each(["mira", "noor", "omar"])("the cookie of %s reads the same session", async (name) => {
    const { cookies, session } = secrets[name];
    expect(await (await browserWith(cookies)).session()).toMatchObject({ ...session, expires: expect.any(String) });
  });

  test("the password signs in with the authenticator app's code", async () => {
    const { session, password, authenticatorKey } = secrets.omar;
    const browser = await tryPassword(session.user.email, password);
    expect(browser.at.page).toBe("/sign-in/second-factor");
    await browser.submit({ code: totpCode(authenticatorKey) });
    expect(await browser.userId()).toBe(idOf("omar"));
  });

  test("a personal key and an organization's key answer with their scopes", async () => {
    const { personal, organization } = secrets.keys;
    const scopes = ["profile", "email", "notes:read"];
    expect(await call(personal, "/api/me")).toMatchObject({ user: { id: idOf("mira") }, scopes });
    expect(await call(organization, "/api/me")).toMatchObject({
      organization: { slug: "harbor", role: "admin" },
      scopes,
    });
  });

  test("the connection's grant is refreshed, and it signs the same member in with her group's role", async () => {
    const { session, atAcme } = secrets.noor;
    await expireTokens(acme, idOf("noor"));
    expect(acme.accepts((await getAccessToken(idOf("noor"), session.provider, patiently)).accessToken)).toBe(true);
    const browser = new TestBrowser();
    await browser.approve(acme, atAcme.person, await browser.post("/sign-in/sso/start", { email: session.user.email }));
    expect([await browser.userId(), await roleOf("noor")]).toEqual([idOf("noor"), "admin"]);
  });

  test("the invitation gives its role", async () => {
    const { id } = await db().invitation.findFirstOrThrow();
    await (await browserWith(secrets.omar.cookies)).post("/invitations/accept", { id });
    expect(await roleOf("omar")).toBe("admin");
  });

  test("the shared grant's token is served, and then refreshed", async () => {
    const token = async () => (await getSharedToken(secrets.organizationId, "acme", patiently)).accessToken;
    expect(await token()).toBe(secrets.sharedAccount.tokens[0].value);
    acme.expireAccessTokens();
    await db().sharedGrant.updateMany({ data: { expires_at: 1 } });
    expect(acme.accepts(await token())).toBe(true);
  });

  test("the service key gets a user's stored token", async () => {
    const { accessToken } = await call(secrets.keys.service, `/api/v1/users/${idOf("mira")}/tokens/acme`, {
      method: "POST",
    });
    expect(accessToken).toBe(secrets.mira.atAcme.tokens[0].value);
  });

  test("the app's secret, consent, access token and refresh token all hold", async () => {
    const { clientId, clientSecret, access_token, refresh_token } = secrets.app;
    const client = await discover(clientId, clientSecret);
    expect(await call(access_token, "/api/me")).toMatchObject({ user: { id: idOf("mira") } });
    const asked = await ask(await browserWith(secrets.mira.cookies), client, { resource: "" });
    expect((await asked.redeem()).claims().sub).toBe(idOf("mira"));

    // The times in a token's payload are not moved, so the clock is.
    vi.setSystemTime(secrets.writtenAt);
    onTestFinished(() => void vi.useRealTimers());
    expect((await oidc.refreshTokenGrant(client, refresh_token)).claims().sub).toBe(idOf("mira"));
  });

  test("the event whose handler failed is delivered", async () => {
    const seen = [];
    useConfig({ events: { claimsChanged: ({ user, claims }) => void seen.push([user.id, claims]) } });
    await db().delivery.updateMany({ data: { dueAt: new Date(0) } });
    await deliverDue(signal);
    expect(seen).toEqual([[idOf("omar"), { plan: "team" }]]);
  });

  test("the queued job runs with its payload", async () => {
    const seen = [];
    const run = ({ payload }) => seen.push(payload);
    await runNext(defineJob({ name: "send-report", payload: z.object({ month: z.string() }), run }), signal);
    expect(seen).toEqual([{ month: "May" }]);
  });
}
