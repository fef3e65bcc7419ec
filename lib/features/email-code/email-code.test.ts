import { beforeEach, expect, test } from "vitest";
import { config } from "#owner/lanyard.config";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { sweep } from "@/lib/jobs/sweep";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { findWaysIn } from "@/lib/tokens/accounts/ways-in";
import { createPasswordUser, newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";

const inbox = useInbox();
beforeEach(async () => {
  useConfig({ features: { emailCode: true } });
  await db().rateLimit.deleteMany();
});

const turn = (emailCode) => Object.assign(config.features, { emailCode });
const ask = (email, browser = new TestBrowser(), form = {}) =>
  browser.post("/sign-in/start", { method: "code", email, ...form });

async function byCode(email, browser = new TestBrowser(), form = {}) {
  await ask(email, browser, form);
  await browser.submit({ code: await inbox.nextCode(email) });
  return browser;
}

test("a code signs a user in, once, and only in the browser that asked", async () => {
  const { id, email } = await createPasswordUser();
  const [browser, other] = [new TestBrowser(), new TestBrowser()];
  await ask(email.toUpperCase(), browser, { returnTo: "/profile" });
  const code = await inbox.nextCode(email);
  await ask(email, other);
  expect((await other.submit({ code })).query.error).toBe("wrong_code");

  const before = await browser.copy();
  expect((await browser.submit({ code })).page).toBe("/profile");
  expect(await browser.session()).toMatchObject({ user: { id }, provider: "emailCode" });
  expect((await before.submit({ code })).query.error).toBe("expired");
});

test("a newcomer is created after the code and a name, with that address and no password", async () => {
  const email = newAddress();
  const browser = await byCode(email);
  expect(browser.at.page).toBe("/sign-in/welcome");
  expect(await db().user.count({ where: { email } })).toBe(0);
  expect((await browser.submit({ name: " " })).query.error).toBe("invalid_name");
  await browser.submit({ name: "Mira Holt", email: "another@example.com" });
  expect((await browser.session()).user).toMatchObject({ name: "Mira Holt", email });
  expect(await db().password.count({ where: { user: { email } } })).toBe(0);
});

test("the welcome form is no way around the code", async () => {
  const browser = new TestBrowser();
  const { query } = await ask(newAddress(), browser);
  const landing = await browser.post("/sign-in/welcome/submit", { attempt: query.attempt, name: "Mira Holt" });
  expect(landing.page).toBe("/sign-in/code");
  expect(await browser.session()).toBeNull();
});

test("a password that was typed on /sign-up is kept when the code's button is pressed", async () => {
  const [browser, email] = [new TestBrowser(), newAddress()];
  const signUp = (password) => browser.post("/sign-up/submit", { method: "code", name: "Mira Holt", email, password });
  expect(await signUp("short")).toMatchObject({ page: "/sign-up", query: { error: "password_short" } });
  await signUp(PASSWORD);
  await browser.submit({ code: await inbox.nextCode(email) });
  expect(await (await tryPassword(email)).userId()).toBe(await browser.userId());
});

test("with passwords off, it signs up from /sign-up, and Enter on /sign-in asks for a code", async () => {
  useConfig({ passwords: false });
  const [email, browser] = [newAddress(), new TestBrowser()];
  await browser.post("/sign-up/submit", { method: "code", name: "Mira Holt", email });
  await browser.submit({ code: await inbox.nextCode(email) });
  expect(await (await byCode(email, new TestBrowser(), { method: undefined })).userId()).toBe(await browser.userId());
});

test("a known and an unknown address get the same page and the same mail", async () => {
  const seen = [];
  for (const email of [(await createPasswordUser()).email, newAddress()]) {
    const { page, query } = await ask(email);
    const { subject, text } = await inbox.nextMail(email);
    seen.push([page, Object.keys(query), (subject + text).replace(/\d{8}/g, "")]);
  }
  expect(seen[0]).toEqual(seen[1]);
});

test("past the cap on mails to strangers, the page is the same and users still get their codes", async () => {
  const [{ id, email }, dropped] = [await createPasswordUser(), newAddress()];
  await ask(newAddress());
  await db().rateLimit.updateMany({ where: { key: { startsWith: "code-mails-no-user" } }, data: { points: 200 } });
  expect((await ask(dropped)).query).toEqual({ attempt: expect.any(String) });
  expect(await inbox.mails(dropped)).toEqual([]);
  expect(await (await byCode(email)).userId()).toBe(id);
});

test("one IP address can ask 30 times an hour", async () => {
  useSettings({ CLIENT_IP_HEADER: "x-real-ip" });
  const browser = new TestBrowser({ "x-real-ip": "192.0.2.7" });
  await ask(newAddress(), browser);
  await db().rateLimit.updateMany({ where: { key: { startsWith: "code-sign-ins-ip" } }, data: { points: 30 } });
  expect(await ask(newAddress(), browser)).toMatchObject({ page: "/sign-in", query: { error: "too_many_tries" } });
});

test("an imported address that nobody has confirmed matches no user, and confirms no session", async () => {
  const email = newAddress();
  const { id } = await createPasswordUser({ email: null, emailHint: email, userName: email });
  const imported = await tryPassword(email);
  expect((await imported.post("/confirm/start", { method: "code" })).query.error).toBe("unknown_provider");
  expect((await findWaysIn(id)).ways.map(({ kind }) => kind)).toEqual(["password"]);

  const browser = await byCode(email);
  await browser.submit({ name: "Mira Holt" });
  expect(await browser.userId()).not.toBe(id);
});

test("while registration is closed, only an invited address joins", async () => {
  useConfig({ openRegistration: false });
  const [stranger, invited] = [newAddress(), newAddress()];
  await db().invitation.create({ data: { target: "site", email: invited, expiresAt: new Date(Date.now() + 60_000) } });
  expect((await byCode(stranger)).at.query.error).toBe("registration_closed");
  const browser = await byCode(invited);
  await browser.submit({ name: "Mira Holt" });
  expect((await browser.session()).user.email).toBe(invited);
});

test("a user of an authoritative provider is refused", async () => {
  const person = makePerson();
  const userId = await (
    await signedInBrowser(await useStandIn("acme", {}, { AUTHORITATIVE: "true" }), person)
  ).userId();
  expect((await byCode(person.email)).at.query.error).toBe("company_sign_in");
  expect((await findWaysIn(userId)).ways).toMatchObject([{ provider: "acme" }]);
});

test("on /confirm the code goes to the user's own address, and the second factor follows", async () => {
  const { id: userId, email } = await createPasswordUser();
  const browser = await tryPassword(email);
  const app = await giveAuthenticator(userId);
  await db().session.updateMany({ where: { userId }, data: { authenticatedAt: new Date(0) } });
  await browser.post("/confirm/start", { method: "code", email: newAddress(), returnTo: "/security" });
  expect((await browser.submit({ code: await inbox.nextCode(email) })).page).toBe("/sign-in/second-factor");
  expect((await browser.submit({ code: app.code() })).page).toBe("/security");
  expect(await db().session.count({ where: { userId, authenticatedAt: { gt: new Date(0) } } })).toBe(1);
});

test("it counts as a way in, so the last other one can be removed", async () => {
  const browser = await tryPassword((await createPasswordUser()).email);
  const remove = async () => (await browser.post("/security/password/remove", { current: PASSWORD })).query;
  turn(false);
  expect((await remove()).error).toBe("last_way_in");
  turn(true);
  expect((await remove()).notice).toBe("password_removed");
});

test("a new address ends the other sessions and the attempts that rest on the old mailbox", async () => {
  const [{ id, email }, next] = [await createPasswordUser(), newAddress()];
  const [own, other, byPassword] = [await byCode(email), await byCode(email), await tryPassword(email)];
  const waiting = new TestBrowser();
  await ask(email, waiting);
  const code = await inbox.nextCode(email);

  await own.post("/security/email/request", { email: next });
  await own.post("/security/email/confirm", { code: await inbox.nextCode(next) });
  expect(await other.session()).toBeNull();
  expect((await waiting.submit({ code })).query.error).toBe("expired");
  expect([await own.userId(), await byPassword.userId()]).toEqual([id, id]);
});

test("turning it off ends its sessions and attempts, and mails no code", async () => {
  const { id, email } = await createPasswordUser();
  const [signedIn, byPassword, waiting] = [await byCode(email), await tryPassword(email), new TestBrowser()];
  await ask(email, waiting);
  const code = await inbox.nextCode(email);

  turn(false);
  expect(await signedIn.session()).toBeNull();
  expect((await waiting.submit({ code })).query.error).toBe("expired");
  expect((await ask(email)).query.error).toBe("unknown_provider");
  expect(await inbox.mails(email)).toHaveLength(2);

  await sweep.run({ signal: new AbortController().signal });
  turn(true);
  expect(await signedIn.session()).toBeNull();
  expect(await byPassword.userId()).toBe(id);
});

test("turning it off forgets a browser that was remembered after a code", async () => {
  const { id, email } = await createPasswordUser();
  const app = await giveAuthenticator(id);
  const browser = await byCode(email);
  await browser.submit({ code: app.code(), remember: "on" });
  const signIn = async () => (await browser.post("/sign-in/start", { email, password: PASSWORD })).page;
  expect(await signIn()).toBe("/");
  turn(false);
  expect(await signIn()).toBe("/sign-in/second-factor");
});

test("without mail it is neither offered nor a way in", async () => {
  const { id, email } = await createPasswordUser();
  useSettings({ SMTP_URL: undefined, MAIL_FROM: undefined });
  expect((await ask(email)).query.error).toBe("unknown_provider");
  expect((await findWaysIn(id)).ways).toHaveLength(1);
});
