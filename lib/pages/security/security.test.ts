import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { listBrowsers } from "@/lib/sessions/browsers";
import { setClaim } from "@/lib/sessions/claims/app-claims";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { audit } from "@/lib/users/audit/audit";
import { listActivity } from "@/lib/users/audit/own-activity";
import { createPasswordUser, NEW_PASSWORD, newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";

const inbox = useInbox();

const deleteSelf = (browser: TestBrowser) => browser.post("/security/delete/submit", { understood: "on" });

test.each([
  ["/security/password/set", "/security/password"],
  ["/security/password/remove", "/security/password"],
  ["/security/email/request", "/security/email"],
  ["/security/browsers/sign-out", "/security"],
  ["/security/download", "/security"],
  ["/security/delete/submit", "/security/delete"],
])("%s needs authentication within 10 minutes", async (route, returnTo) => {
  const { id, email } = await createPasswordUser();
  const browser = await tryPassword(email);
  await db().session.updateMany({ where: { userId: id }, data: { authenticatedAt: new Date(Date.now() - 601_000) } });
  const form = { current: PASSWORD, password: NEW_PASSWORD, email: newAddress(), understood: "on" };
  expect(await browser.post(route, form)).toMatchObject({ page: "/confirm", query: { returnTo } });
  expect(await new TestBrowser().post(route, form)).toMatchObject({ page: "/sign-in", query: { returnTo } });
  expect((await listActivity(id)).map(({ type }) => type)).toEqual(["signed_in"]);
});

test("a user signs out one other browser, or all, but never someone else's", async () => {
  const { id, email } = await createPasswordUser();
  const first = await tryPassword(email);
  const [firstSession] = await listBrowsers(id);
  const [second, browser] = [await tryPassword(email), await tryPassword(email)];

  const stranger = await tryPassword((await createPasswordUser()).email);
  await stranger.post("/security/browsers/sign-out", { sessionId: firstSession?.id });
  await stranger.post("/security/browsers/sign-out");
  expect(await listBrowsers(id)).toHaveLength(3);

  await browser.post("/security/browsers/sign-out", { sessionId: firstSession?.id });
  expect(await first.session()).toBeNull();
  expect(await second.userId()).toBe(id);
  await browser.post("/security/browsers/sign-out");
  expect(await second.session()).toBeNull();
  expect(await browser.userId()).toBe(id);
});

test.each(["expiresAt", "lastSeenAt"])("a session that has ended by %s is not listed", async (column) => {
  const { id, email } = await createPasswordUser();
  await tryPassword(email);
  await db().session.updateMany({ where: { userId: id }, data: { [column]: new Date(0) } });
  expect(await listBrowsers(id)).toEqual([]);
});

test("activity shows what an administrator did, but not from where", async () => {
  const { id } = await createPasswordUser();
  await audit({ type: "signed_in", userId: id, ip: "192.0.2.1" });
  await audit({ type: "browsers_signed_out", userId: id, actor: "an-admin", ip: "192.0.2.2" });
  expect(await listActivity(id)).toMatchObject([
    { type: "browsers_signed_out", byUser: false, ip: null },
    { type: "signed_in", byUser: true, ip: "192.0.2.1" },
  ]);
});

test("the download has the user's data, and no secret or server-only claim", async () => {
  useConfig({ serverOnlyClaims: ["risk", "urn:acme:email"] });
  const standIn = await useStandIn();
  const browser = await signedInBrowser(standIn, { ...standIn.person, email: newAddress() });
  const id = await browser.userId();
  await browser.post("/security/password/set", { password: PASSWORD });
  await db().authenticatorApp.create({ data: { userId: id, secret: "unused" } });
  await Promise.all([setClaim(id, "plan", "pro"), setClaim(id, "risk", "high")]);

  const { response } = await browser.post("/security/download");
  expect(response.headers.get("content-disposition")).toMatch(/^attachment/);
  const text = await response.text();
  expect(JSON.parse(text)).toMatchObject({
    id,
    claims: [{ name: "plan", value: "pro" }],
    accounts: [
      { provider: "acme", claims: expect.arrayContaining([expect.objectContaining({ name: "urn:acme:name" })]) },
    ],
    activity: expect.arrayContaining([expect.objectContaining({ type: "signed_up" })]),
  });
  expect(text).not.toMatch(/urn:acme:email|argon2|"v1\.|token|secret|hash/i);
});

test("deleting a user revokes every grant, ends every session and mails them", async () => {
  const [acme, beta] = [await useStandIn(), await useStandIn("beta")];
  const person = { ...acme.person, email: newAddress() };
  const [browser, other] = [await signedInBrowser(acme, person), await signedInBrowser(acme, person)];
  await browser.link(beta);
  const userId = await browser.userId();
  const statuses = await Promise.all(
    [acme, beta].map(async ({ id, urls }) => {
      const token = await getAccessToken(userId, id);
      const headers = { authorization: `Bearer ${token.ok && token.accessToken}` };
      return async () => (await fetch(urls.userinfo, { headers })).status;
    }),
  );

  expect((await browser.post("/security/delete/submit")).query.error).toBe("deletion_unconfirmed");
  expect(await Promise.all(statuses.map((status) => status()))).toEqual([200, 200]);
  expect((await deleteSelf(browser)).query.notice).toBe("user_deleted");
  expect(await Promise.all(statuses.map((status) => status()))).toEqual([401, 401]);
  expect(await other.session()).toBeNull();
  expect(await db().user.count({ where: { id: userId } })).toBe(0);
  await inbox.nextMail(person.email, /was deleted/);
});

test("of two administrators who delete themselves at once, one stays", async () => {
  const admins = [await createPasswordUser({ roles: ["Admin"] }), await createPasswordUser({ roles: ["Admin"] })];
  const browsers = await Promise.all(admins.map(({ email }) => tryPassword(email)));
  const landings = await Promise.all(browsers.map(deleteSelf));
  expect(landings.map(({ query }) => query.error ?? query.notice).sort()).toEqual(["last_admin", "user_deleted"]);
  expect(await db().user.count({ where: { roles: { has: "Admin" } } })).toBe(1);
});
