import { beforeEach, describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useSettings, useStandIn } from "@/lib/testing/world";

let acme;
let person;
let browser;

beforeEach(async () => {
  acme = await useStandIn();
  person = makePerson();
  browser = await signedInBrowser(acme, person);
});

const signedIn = (...browsers) => Promise.all(browsers.map(async (each) => (await each.session()) !== null));

describe("signing out at the provider", () => {
  const signOut = (from = browser) => from.post("/sign-out/submit", { returnTo: "/profile?a=1" });

  test("by default, the provider is left alone", async () => {
    expect((await signOut()).page).toBe("/profile");
  });

  test("with SIGN_OUT, the session ends here first, and the provider sends the browser back", async () => {
    useSettings({ AUTH_ACME_SIGN_OUT: "true" });
    const before = await browser.copy();
    const { url, query } = await signOut();
    expect(url.href.split("?")[0]).toBe(acme.urls.endSession);
    expect(await signedIn(before)).toEqual([false]);

    const back = (await fetch(url, { redirect: "manual" })).headers.get("location");
    expect((await browser.get(back)).url.href).toBe("http://localhost:3000/profile?a=1");
    const body = JSON.stringify({ provider: "acme", idToken: query.id_token_hint });
    const exchange = await browser.fetch("/api/v1/token", { method: "POST", body });
    expect(await exchange.json()).toMatchObject({ error: "token_spent" });
  });

  test("the hint never names another browser's session at the provider", async () => {
    useSettings({ AUTH_ACME_SIGN_OUT: "true" });
    const later = await signedInBrowser(acme, person);
    const { query } = await signOut();
    expect(query).toMatchObject({ client_id: acme.options.clientId });
    expect(query).not.toHaveProperty("id_token_hint");
    expect((await signOut(later)).query).toHaveProperty("id_token_hint");
  });

  test("a provider that cannot sign out keeps nobody signed in", async () => {
    const plain = await useStandIn("plain", { kind: "oauth2" }, { SIGN_OUT: "true" });
    const other = await signedInBrowser(plain, makePerson());
    expect((await signOut(other)).page).toBe("/profile");
    expect(await signedIn(other)).toEqual([false]);
  });

  test("the way back leads to no other site", async () => {
    expect((await browser.get("/api/auth/signed-out?state=//elsewhere.example")).url.href).toBe(
      "http://localhost:3000/",
    );
  });
});

describe("back-channel logout", () => {
  async function logOut(token, id = "acme") {
    const body = new URLSearchParams({ logout_token: await token });
    return (await new TestBrowser().fetch(`/api/auth/backchannel-logout/${id}`, { method: "POST", body })).status;
  }

  test.each([
    ["with", {}],
    ["without", { sub: undefined }],
  ])("a sid %s a subject ends that one session", async (_how, claims) => {
    const sid = acme.sidOf(person);
    const later = await signedInBrowser(acme, person);
    expect(await logOut(acme.mintLogoutToken(person, { claims: { ...claims, sid } }))).toBe(200);
    expect(await signedIn(browser, later)).toEqual([false, true]);
  });

  test("a subject ends all of that account's sessions, and none by another provider or person", async () => {
    const other = await useStandIn("other");
    const userId = await browser.userId();
    await browser.link(other, person);
    const [same, byOther] = [await signedInBrowser(acme, person), await signedInBrowser(other, person)];
    const stranger = await signedInBrowser(acme, makePerson());
    expect(await logOut(acme.mintLogoutToken(person))).toBe(200);
    expect(await signedIn(browser, same, byOther, stranger)).toEqual([false, false, true, true]);
    expect(await db().auditEvent.count({ where: { userId, type: "signed_out_by_provider" } })).toBe(1);
  });

  test("a session that has no sid is ended by its subject, and never by a sid alone", async () => {
    await db().session.updateMany({ data: { providerSessionId: null } });
    await logOut(acme.mintLogoutToken(person, { claims: { sub: undefined, sid: "a" } }));
    expect(await signedIn(browser)).toEqual([true]);
    await logOut(acme.mintLogoutToken(person, { claims: { sid: "a" } }));
    expect(await signedIn(browser)).toEqual([false]);
  });

  test("a browser that it signs out is no longer remembered", async () => {
    const app = await giveAuthenticator(await browser.userId());
    await browser.signIn(acme, person);
    await browser.submit({ code: app.code(), remember: "on" });
    expect((await browser.signIn(acme, person)).page).toBe("/");
    await logOut(acme.mintLogoutToken(person));
    expect((await browser.signIn(acme, person)).page).toBe("/sign-in/second-factor");
  });

  test("a replayed logout token ends no later session", async () => {
    const token = await acme.mintLogoutToken(person);
    await logOut(token);
    const later = await signedInBrowser(acme, person);
    expect(await logOut(token)).toBe(400);
    expect(await signedIn(later)).toEqual([true]);
  });

  test("a logout token that is forged, stale, incomplete or another client's ends nothing", async () => {
    const now = Math.floor(Date.now() / 1000);
    const faults = ["alg-none", "wrong-key", "wrong-issuer", "wrong-audience", "wrong-nonce", "expired"];
    const claims = [{ events: undefined }, { events: {} }, { jti: undefined }, { sub: undefined }, { iat: now - 400 }];
    for (const changes of [
      ...faults.map((fault) => ({ fault })),
      ...claims.map((each) => ({ claims: each })),
      { header: { typ: "at+jwt" } },
    ]) {
      expect(await logOut(acme.mintLogoutToken(person, changes)), JSON.stringify(changes)).toBe(400);
    }
    await useStandIn("other");
    expect(await logOut(acme.mintLogoutToken(person), "other")).toBe(400);
    expect(await logOut(acme.mintLogoutToken(person), "unknown")).toBe(404);
    expect([await logOut(""), await logOut("not.a.jwt")]).toEqual([400, 400]);
    expect(await signedIn(browser)).toEqual([true]);
  });

  test("a logout token that the database failed to act on can be sent again", async () => {
    const token = await acme.mintLogoutToken(person);
    await db().$executeRaw`ALTER TABLE ${table("AuditEvent")} ADD CONSTRAINT broken CHECK (false) NOT VALID`;
    const failed = await logOut(token);
    await db().$executeRaw`ALTER TABLE ${table("AuditEvent")} DROP CONSTRAINT broken`;
    expect([failed, await logOut(token)]).toEqual([500, 200]);
    expect(await signedIn(browser)).toEqual([false]);
  });

  test("while the provider's keys are out of reach, it is told to try again", async () => {
    acme.rotateKey();
    const token = await acme.mintLogoutToken(person);
    acme.next("jwks", { status: 503 });
    expect([await logOut(token), await logOut(token)]).toEqual([503, 200]);
  });
});
