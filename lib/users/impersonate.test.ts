import { NextRequest } from "next/server";
import { beforeEach, describe, expect, test } from "vitest";
import { access } from "@/e2e/lanyard/access-list";
import { forEachGrant, getAccessToken, providerFetch, setClaim } from "@/lib";
import { auth, requireCaller, route } from "@/lib/auth";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { updateSession } from "@/lib/sessions/callbacks/update";
import { endSessions } from "@/lib/sessions/end";
import { loadSession } from "@/lib/sessions/read";
import { signedInBrowser, signInAs } from "@/lib/testing/browser-session";
import { emptyDatabase } from "@/lib/testing/database";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { audit } from "@/lib/users/audit/audit";
import { visitOf } from "@/tools/testing/forms";
import { signInForGrant } from "@/tools/testing/grants";

let admin;
let adminId;
let ines;
let userId;

const start = (browser = admin) => browser.post("/admin/change", { change: "impersonate", userId });
const events = (type) => db().auditEvent.findMany({ where: { type } });
const setUser = (id, data) => db().user.update({ where: { id }, data });

/** Gives what `work` does, as part of a request of this browser's. */
async function inRoute(browser, work, wrap = route) {
  const headers = { cookie: await browser.jar.getCookieString(process.env.AUTH_URL) };
  const handler = wrap(async (request) => Response.json((await work(request)) ?? null));
  return (await handler(new NextRequest(process.env.AUTH_URL, { headers }), {})).json();
}

beforeEach(async () => {
  await emptyDatabase(process.env.DATABASE_URL);
  admin = await signInAs({ roles: ["Admin"] });
  ines = await signInAs({ roles: ["Editor"] });
  [adminId, userId] = [await admin.userId(), await ines.userId()];
});

test("an administrator acts as the user for an hour at most, under their own name, and comes back", async () => {
  expect((await start()).page).toBe("/profile");
  const session = await admin.session();
  expect(session).toMatchObject({ user: { id: userId, roles: ["Visitor", "Editor"] }, impersonator: { id: adminId } });
  expect(Date.parse(session.expires) - Date.now()).toBeLessThanOrEqual(3_600_000);
  expect(await (await admin.fetch("/api/me")).json()).toMatchObject({ impersonator: { id: adminId } });
  expect(await ines.session()).not.toHaveProperty("impersonator");

  await admin.post("/profile/name", { name: "Ines M." });
  expect((await start()).response.status).toBe(403);
  await inRoute(admin, async (request) => {
    await requireCaller(request, { scope: [] });
    await audit({ type: "data_downloaded", userId });
  });
  expect((await admin.post("/sign-out/impersonation")).page).toBe(`/admin/users/${userId}`);
  expect(await admin.userId()).toBe(adminId);

  const log = await db().auditEvent.findMany();
  expect(log.map(({ type }) => type)).toEqual(
    expect.arrayContaining(["impersonation_started", "impersonated_form", "access_denied", "impersonation_ended"]),
  );
  for (const event of log) expect(event).toMatchObject({ userId, actor: adminId });
});

test.each([
  [
    "the hour is up",
    () => db().session.updateMany({ where: { userId: adminId }, data: { impersonatedUntil: new Date() } }),
  ],
  ["the actor loses the role", () => setUser(adminId, { roles: [] })],
  ["the user is given it", () => setUser(userId, { roles: ["Admin"] })],
  ["a claim gives it to the user", () => db().userClaim.create({ data: { userId, name: "staff", value: true } })],
  ["the user is locked", () => setUser(userId, { lockedUntil: new Date("2999-01-01") })],
  ["the user is deleted", () => db().user.delete({ where: { id: userId } })],
])("it ends at the next read, and is logged once, when %s", async (_, happen) => {
  useConfig({ roles: [{ claim: "staff", value: true, role: "Admin" }] });
  await start();
  expect(await admin.userId()).toBe(userId);
  await happen();
  expect(await Promise.all([admin.userId(), admin.userId()])).toEqual([adminId, adminId]);
  expect(await events("impersonation_ended")).toMatchObject([{ userId, actor: adminId }]);
});

test("an actor by a mapped role keeps it only while the claim is fresh", async () => {
  useConfig({ roles: [{ claim: "urn:acme:staff", value: true, role: "Admin" }] });
  const other = await signedInBrowser(await useStandIn("acme"));
  const account = await db().account.update({
    where: { id: (await db().account.findFirstOrThrow({ where: { userId: await other.userId() } })).id },
    data: {
      userId: adminId,
      claims: { create: { name: "urn:acme:staff", value: true, mode: "sync", source: "userinfo" } },
    },
  });
  await setUser(adminId, { roles: [] });
  await start();
  expect(await admin.userId()).toBe(userId);
  await db().account.update({ where: { id: account.id }, data: { deadAt: new Date() } });
  expect(await admin.userId()).toBe(adminId);
});

test.each([
  ["is locked", () => setUser(adminId, { lockedUntil: new Date("2999-01-01") }), 0],
  ["is signed out from elsewhere", () => endSessions(adminId), 1],
  ["signs out", () => admin.post("/sign-out/submit"), 1],
])("nobody is signed in once the actor %s, and the user's own session stays", async (_, happen, ends) => {
  await start();
  await happen();
  expect(await admin.session()).toBeNull();
  expect(await events("impersonation_ended")).toHaveLength(ends);
  expect(await ines.userId()).toBe(userId);
  expect(await db().knownBrowser.count({ where: { userId } })).toBe(0);
});

test("an administrator or a locked user cannot be impersonated", async () => {
  await setUser(userId, { lockedUntil: new Date("2999-01-01") });
  expect((await start()).query.error).toBe("impersonate_locked");
  await setUser(userId, { lockedUntil: null, roles: ["Admin"] });
  expect((await start()).query.error).toBe("impersonate_admin");
  expect(await events("impersonation_started")).toEqual([]);
});

test("it is never recent, cannot confirm, and gives no token or consent", async () => {
  const standIn = await useStandIn("acme", {}, { EXPOSE_TOKEN: "true" });
  const own = await (await signedInBrowser(standIn)).session();
  expect(own).toHaveProperty("accessToken");
  userId = own.user.id;
  await start();
  const recent = access.recent.flatMap((route) => /^POST (.*)/.exec(route)?.[1] ?? []);
  for (const path of [
    ...recent,
    "/confirm/start",
    "/confirm/passkey-options",
    "/connect/start",
    "/profile/claims",
    "/invitations/accept",
  ]) {
    const { page } = await admin.post(path, { provider: standIn.id, understood: "on", email: "new@example.com" });
    expect(page, path).toBe("/confirm");
  }
  expect(await events("impersonated_form")).toEqual([]);
  const answer = await admin.fetch("/api/v1/token", { method: "POST" });
  expect([answer.status, (await answer.json()).error]).toEqual([403, "impersonating"]);
  expect(await loadSession(await visitOf(admin))).toMatchObject({ grant: null, accountId: null });
  expect(await admin.session()).not.toHaveProperty("accessToken");
});

test("it stores neither the user's language nor the callback's keys, and is no sign-in of theirs", async () => {
  useConfig({ callbacks: { jwt: ({ token, session }) => ({ ...token, ...session }) } });
  await start();
  await admin.post("/sign-in/language", { locale: "en" });
  await updateSession((await visitOf(admin)).cookie("session"), { team: "red" });
  expect((await db().user.findUnique({ where: { id: userId } })).locale).toBeNull();
  expect(await db().session.count({ where: { stored: { not: null } } })).toBe(0);
  expect(await db().session.count({ where: { userId } })).toBe(1);
  expect(await events("signed_in")).toEqual([]);
});

test("the administrator's browser gets the user's picture from this site", async () => {
  const image = "https://pictures.example/ines.png";
  await setUser(userId, { image });
  await start();
  const pictures = [(await admin.session()).user.image, (await ines.session()).user.image];
  expect(pictures).toEqual([`/users/${userId}/picture`, image]);
});

describe("a provider's token", () => {
  let grant;
  const outcomeOf = (result) => result.error ?? "ok";
  async function tryAll() {
    const results = [
      await getAccessToken(userId, "acme"),
      await providerFetch(userId, "acme", `${grant.issuer}/userinfo`),
    ];
    await forEachGrant("acme", async (each) => results.push(await getAccessToken(each.userId, "acme")));
    return results.map(outcomeOf);
  }

  beforeEach(async () => {
    const user = await signInForGrant(await useStandIn("acme"));
    [grant, userId, ines] = [await user.row(), user.userId, user.browser];
    await start();
  });

  test.each([
    ["route", route],
    ["auth", auth],
  ])("is neither given nor used inside %s(), while the user's own requests get it", async (_, wrap) => {
    const [impersonated, own] = await Promise.all([inRoute(admin, tryAll, wrap), inRoute(ines, tryAll, wrap)]);
    expect(impersonated).toEqual(Array(3).fill("impersonating"));
    expect(own).toEqual(Array(3).fill("ok"));
  });

  test("stays refused in a request during which the impersonation ends", async () => {
    const outcomes = await inRoute(admin, async (request) => {
      await requireCaller(request, { scope: [] });
      await admin.post("/sign-out/impersonation");
      return tryAll();
    });
    expect(outcomes).toEqual(Array(3).fill("impersonating"));
  });

  test("reaches the handler of an event that the request has caused", async () => {
    let outcomes;
    useConfig({ events: { claimsChanged: async () => (outcomes = await tryAll()) } });
    await inRoute(admin, () => setClaim(userId, "plan", "team"), auth);
    await finishBackgroundWork();
    expect(outcomes).toEqual(Array(3).fill("ok"));
  });
});
