import { decodeJwt } from "jose";
import { beforeEach, describe, expect, test } from "vitest";
import { requireCaller } from "@/lib/api/require-caller";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { Visit } from "@/lib/http/visit";
import { rereadClaims } from "@/lib/jobs/reread-claims";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { checkAccess } from "@/lib/sessions/access";
import { loadSession } from "@/lib/sessions/read";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { openScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { findLack } from "@/lib/tokens/connect";
import { findOverview } from "@/lib/users/overview";
import { signInForGrant } from "@/tools/testing/grants";
import { freshClaims, hasClaim } from "./claims";

const [GROUPS, BADGE, HOMETOWN, TENANT] = ["groups", "badge", "hometown", "tenant"].map((name) => `urn:acme:${name}`);
const manyGroups = ["staff", ...Array.from({ length: 200 }, () => crypto.randomUUID())];
const daysAgo = (days) => new Date(Date.now() - days * 24 * 60 * 60_000);
const readDaysAgo = (days) => ({ claimsReadAt: daysAgo(days), idTokenReadAt: daysAgo(days) });

let acme;
let other;
beforeEach(async () => {
  acme = await useStandIn("acme", {}, { CLAIMS: "groups,badge,tenant,hometown:once" });
  other = await useStandIn("other");
  useConfig({ roles: [{ claim: GROUPS, value: "staff", role: "Staff" }] });
  await db().user.deleteMany();
});

/** `browser` signed in with the Acme account, and `elsewhere` in another way. */
async function join(details = {}) {
  const person = makePerson({ userinfo: { groups: ["staff"] }, idToken: { badge: 7 }, hometown: "Lund", ...details });
  const grant = await signInForGrant(acme, person);
  const otherPerson = makePerson();
  await grant.browser.link(other, otherPerson);
  return { ...grant, otherPerson, elsewhere: await signedInBrowser(other, otherPerson) };
}

const visitOf = async (browser) =>
  new Visit(new Headers({ cookie: await browser.jar.getCookieString(process.env.AUTH_URL) }));

async function guard(browser, needs) {
  const visit = await visitOf(browser);
  return checkAccess(await loadSession(visit), needs, "/staff?tab=2", visit);
}

/** What /connect would say it lacks. With nothing, it sends the visitor back. */
async function lackAt(browser, { demand }) {
  const signedIn = await loadSession(await visitOf(browser));
  return findLack(signedIn, openScopeRequest(signedIn.user.id, demand));
}

async function jwtOf(browser, body?) {
  return (await (await browser.fetch("/api/v1/token", { method: "POST", body })).json()).accessToken;
}

const exchange = async (standIn, person) =>
  jwtOf(new TestBrowser(), JSON.stringify({ provider: standIn.id, idToken: await standIn.mintIdToken(person) }));
const me = async (jwt) => (await new TestBrowser({ authorization: `Bearer ${jwt}` }).fetch("/api/me")).json();
const staleIn = async (browser) => (await browser.session()).staleClaims ?? [];

async function runJob() {
  await rereadClaims.run({ signal: new AbortController().signal });
  await finishBackgroundWork();
}

describe("of two accounts at one provider", () => {
  test("one supplies all the claims, wherever they are read", async () => {
    const { browser, elsewhere, person, otherPerson, userId } = await join({ userinfo: {}, tenant: "company" });
    const own = makePerson({ groups: ["staff"] });
    await browser.link(acme, own);

    const views = [
      await browser.session(),
      await elsewhere.session(),
      await (await browser.fetch("/api/me")).json(),
      await me(await jwtOf(browser)),
      await me(await exchange(acme, person)),
      await me(await exchange(other, otherPerson)),
    ];
    for (const { claims, user } of views) {
      expect([claims[TENANT], claims[GROUPS], user.roles]).toEqual(["company", undefined, ["Visitor"]]);
    }
    expect((await findOverview(userId)).mappedRoles).toEqual([]);

    const { claims, user } = await (await signedInBrowser(acme, own)).session();
    expect([claims[TENANT], user.roles]).toEqual([undefined, ["Visitor", "Staff"]]);
  });

  test("the oldest does so even if it has none", async () => {
    const { browser, elsewhere, accountId } = await join();
    await browser.link(acme, makePerson({ groups: ["staff"] }));
    await db().accountClaim.deleteMany({ where: { accountId } });
    expect((await elsewhere.session()).claims).not.toHaveProperty([GROUPS]);
  });

  test("claims too large for a JWT come from the account that bought it, with which the JWT ends", async () => {
    const { browser, userId } = await join({ tenant: "company" });
    const own = makePerson({ groups: manyGroups });
    await browser.link(acme, own);
    const jwt = await exchange(acme, own);
    expect(decodeJwt(jwt).left_out).toEqual([GROUPS]);
    const { claims } = await me(jwt);
    expect([claims[GROUPS], claims[TENANT]]).toEqual([manyGroups, undefined]);

    await db().account.deleteMany({ where: { userId, providerAccountId: own.sub } });
    expect(await me(jwt)).toMatchObject({ error: "invalid_token" });
  });
});

describe("a sync claim", () => {
  const causes = {
    "a revoked grant": async (user) => {
      acme.revoke(user.person);
      await user.expire();
      await user.token();
    },
    "a changed issuer": (user) => user.change({ issuer: "https://old.example" }),
    "a provider that is not set up": () =>
      useSettings(Object.fromEntries(Object.keys(acme.env("ACME")).map((name) => [name, ""]))),
    "8 days unread": (user) => user.change(readDaysAgo(8)),
  };

  test.each(Object.keys(causes))("leaves the session and decides nothing after %s", async (cause) => {
    const user = await join();
    const { elsewhere, browser, userId } = user;
    await user.change(readDaysAgo(6.9));
    expect(await elsewhere.session()).not.toHaveProperty("staleClaims");
    expect((await guard(elsewhere, { role: "Staff" })).kind).toBe("allowed");
    await causes[cause](user);

    const session = await elsewhere.session();
    expect(session).toMatchObject({ user: { roles: ["Visitor"] }, claims: { "urn:acme:name": user.person.name } });
    expect([GROUPS, BADGE, HOMETOWN].map((name) => hasClaim(session.claims, name))).toEqual([false, false, true]);
    expect(session.staleClaims).toEqual(expect.arrayContaining([GROUPS, BADGE, "urn:acme:name"]));
    expect(["urn:acme:name", HOMETOWN].map((name) => hasClaim(freshClaims(session), name))).toEqual([false, true]);
    expect((await (await elsewhere.fetch("/api/me")).json()).staleClaims).toEqual(session.staleClaims);
    for (const needs of [{ role: "Staff" }, { claim: BADGE }]) {
      expect((await guard(elsewhere, needs)).kind).toBe(cause.includes("not set up") ? "forbidden" : "elsewhere");
    }
    for (const jwt of [await jwtOf(elsewhere), await exchange(other, user.otherPerson)]) {
      const { roles, [GROUPS]: groups, [HOMETOWN]: hometown } = decodeJwt(jwt);
      expect([roles, groups, hometown]).toEqual([["Visitor"], undefined, "Lund"]);
    }
    const overview = await findOverview(userId);
    expect([overview.mappedRoles, overview.accounts[0].staleClaims]).toEqual([[], session.staleClaims]);

    const isRefused = cause === "a revoked grant";
    expect(await staleIn(browser)).toEqual(isRefused ? session.staleClaims : []);
    expect((await guard(browser, { role: "Staff" })).kind).toBe(isRefused ? "elsewhere" : "allowed");
  });

  test("of a refused grant opens nothing for the sign-in that read it, until the next one", async () => {
    const user = await join();
    const { browser, person } = user;
    let inCallback;
    useConfig({ callbacks: { jwt: ({ token }) => (inCallback = token) } });
    const jwts = [await jwtOf(browser), await exchange(acme, person)];
    const call = (headers) => requireCaller(new Request(process.env.AUTH_URL, { headers }), { scope: [] });
    async function views() {
      const all = [
        await browser.session(),
        { user: inCallback, claims: inCallback.claims },
        await (await browser.fetch("/api/me")).json(),
        await call({ cookie: await browser.jar.getCookieString(process.env.AUTH_URL) }),
        ...(await Promise.all(jwts.flatMap((jwt) => [me(jwt), call({ authorization: `Bearer ${jwt}` })]))),
      ];
      return all.map(({ user, claims }) => [user.roles, claims[GROUPS], claims[BADGE]]);
    }
    expect(await views()).toEqual(Array(8).fill([["Visitor", "Staff"], ["staff"], 7]));
    await causes["a revoked grant"](user);
    expect(await views()).toEqual(Array(8).fill([["Visitor"], undefined, undefined]));
    expect(decodeJwt(await jwtOf(browser))).not.toHaveProperty([GROUPS]);

    expect((await me(await exchange(acme, person))).claims[BADGE]).toBe(7);
    await browser.signIn(acme, person);
    expect((await browser.session()).user.roles).toContain("Staff");
  });

  test("holds in its own session when the refresh token has reached its known end", async () => {
    const user = await join();
    await user.change({ refreshExpiresAt: daysAgo(1) });
    await causes["a revoked grant"](user);
    expect([await staleIn(user.browser), await staleIn(user.elsewhere)]).toEqual([
      [],
      expect.arrayContaining([GROUPS]),
    ]);
  });

  test("holds in its own session when the token has merely run out, until the provider revokes it", async () => {
    const { browser, change, token } = await join();
    await change({ refresh_token: null, expires_at: 1 });
    expect(await token()).toMatchObject({ error: "reconnect_required" });
    expect(await staleIn(browser)).toEqual([]);
    await change({ revokedAt: new Date() });
    expect(await staleIn(browser)).toContain(GROUPS);
  });

  test("lasts as long as the owner says, and a server-only one is not named to the browser", async () => {
    const { elsewhere, change } = await join();
    useConfig({ claimsStaleAfterDays: 30, serverOnlyClaims: [BADGE] });
    await change(readDaysAgo(29));
    expect(await staleIn(elsewhere)).toEqual([]);
    await change(readDaysAgo(31));
    expect(await staleIn(elsewhere)).toContain(GROUPS);
    for (const path of ["/api/auth/session", "/api/me"]) {
      expect(await (await elsewhere.fetch(path)).text()).not.toContain(BADGE);
    }
  });

  test("that was too large for a JWT stays out of /api/me once it is stale", async () => {
    const { elsewhere, change } = await join({ userinfo: { groups: manyGroups } });
    const jwt = await jwtOf(elsewhere);
    expect((await me(jwt)).claims[GROUPS]).toEqual(manyGroups);
    await change({ deadAt: new Date() });
    expect((await me(jwt)).claims).not.toHaveProperty([GROUPS]);
  });

  test("from userinfo is not renewed by posting an ID token", async () => {
    const { elsewhere, person, change } = await join();
    await change(readDaysAgo(8));
    const { roles, [GROUPS]: groups, [BADGE]: badge } = decodeJwt(await exchange(acme, person));
    expect([roles, groups, badge]).toEqual([["Visitor"], undefined, 7]);
    expect(await staleIn(elsewhere)).toContain(GROUPS);
    expect(await staleIn(elsewhere)).not.toContain(BADGE);
  });

  test("is renewed by the job from both sources, though the access token is not due", async () => {
    const { elsewhere, change } = await join();
    await change(readDaysAgo(8));
    await runJob();
    expect(await staleIn(elsewhere)).toEqual([]);
  });

  // An account that an earlier version wrote has one time for both sources.
  test.each([false, true])("from the ID token is not renewed by userinfo (one time: %s)", async (hasOneTime) => {
    const { elsewhere, change } = await join();
    await change({ claimsReadAt: daysAgo(1), idTokenReadAt: null });
    expect(await staleIn(elsewhere)).toEqual([]);

    await change({ claimsReadAt: daysAgo(8), idTokenReadAt: hasOneTime ? null : daysAgo(8) });
    acme.wantsIdToken = () => false;
    await runJob();
    expect(await staleIn(elsewhere)).toEqual([BADGE]);
  });

  test("is renewed by neither empty userinfo nor an ID token with no profile", async () => {
    const { elsewhere, person, change } = await join();
    const { sub: _sub, ...profile } = person;
    acme.remember({ ...person, idToken: Object.fromEntries(Object.keys(profile).map((name) => [name, undefined])) });
    await change(readDaysAgo(8));
    acme.always("userinfo", { status: 200, body: {} });
    await runJob();
    expect(await staleIn(elsewhere)).toEqual(expect.arrayContaining([GROUPS, BADGE]));
  });
});

describe("a guard that fails only for a stale claim", () => {
  async function stopAtGuard(changes, needs = { role: "Staff" }) {
    const user = await join();
    await user.change(changes);
    const { page, query } = await user.elsewhere.get((await guard(user.elsewhere, needs)).url);
    expect([page, query.returnTo]).toEqual(["/connect", "/staff?tab=2"]);
    const travel = async (person) =>
      user.elsewhere.approve(acme, person, await user.elsewhere.post("/connect/start", query));
    return { ...user, query, travel };
  }

  test.each([
    ["a dead grant", { deadAt: new Date() }, { role: "Staff" }],
    ["an old ID token", { idTokenReadAt: daysAgo(8) }, { claim: { name: BADGE, value: 7 } }],
  ])("sends the visitor through the provider and back after %s", async (_cause, changes, needs) => {
    const { elsewhere, person, query, travel } = await stopAtGuard(changes, needs);
    expect(await lackAt(elsewhere, query)).toBe("stale_claims");
    const back = await travel(person);
    expect([back.page, await lackAt(elsewhere, back.query)]).toEqual(["/connect", undefined]);
    expect((await guard(elsewhere, needs)).kind).toBe("allowed");
  });

  test("answers 403 if the claim comes back without the value", async () => {
    const { elsewhere, person, travel } = await stopAtGuard({ deadAt: new Date() });
    expect(await lackAt(elsewhere, (await travel({ ...person, userinfo: {} })).query)).toBeUndefined();
    expect((await guard(elsewhere, { role: "Staff" })).kind).toBe("forbidden");
  });

  test("stops at /connect after a trip with the wrong account, and for a changed issuer", async () => {
    const { elsewhere, query, travel, change } = await stopAtGuard(readDaysAgo(8));
    expect(await travel(makePerson())).toMatchObject({ page: "/connect", query: { error: "wrong_account" } });
    expect(await lackAt(elsewhere, query)).toBe("stale_claims");
    await change({ issuer: "https://old.example" });
    expect(await lackAt(elsewhere, query)).toBe("issuer_changed");
  });

  test("answers 403 at once if something else is missing too", async () => {
    const { elsewhere } = await stopAtGuard(readDaysAgo(8));
    for (const needs of [{ role: "Admin" }, { role: "Staff", claim: "plan" }, { claim: { name: BADGE, value: 8 } }]) {
      expect((await guard(elsewhere, needs)).kind).toBe("forbidden");
    }
  });

  test("does the same for a form, which changes nothing", async () => {
    useConfig({ roles: [{ claim: GROUPS, value: "staff", role: "Admin" }] });
    const { elsewhere, userId } = await stopAtGuard(readDaysAgo(8), { role: "Admin" });
    const form = { userId, change: "add-role", name: "Admin" };
    expect((await elsewhere.post("/admin/change", form)).page).toBe("/connect");
    expect((await findOverview(userId)).roles).toEqual(["Visitor"]);
  });
});
