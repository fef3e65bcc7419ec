import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import {
  createPasswordUser,
  NEW_PASSWORD,
  newAddress,
  PASSWORD,
  resetUpToPassword,
  tryPassword,
} from "@/tools/testing/passwords";

const inbox = useInbox();

const askReset = (email: string, browser = new TestBrowser()) => browser.post("/forgot-password/submit", { email });

test("a reset replaces the password, ends other sessions, mails the owner and shows them their ways in", async () => {
  const { id, email } = await createPasswordUser();
  const other = await tryPassword(email);
  const browser = await resetUpToPassword(email, inbox);
  expect(await browser.session()).toBeNull();
  expect((await browser.submit({ password: "short" })).query.error).toBe("password_short");
  expect(await other.userId()).toBe(id);

  const landing = await browser.submit({ password: NEW_PASSWORD });
  expect(landing).toMatchObject({ page: "/security", query: { notice: "password_reset" } });
  expect(await browser.userId()).toBe(id);
  expect(await other.session()).toBeNull();
  expect((await tryPassword(email)).at.query.error).toBe("wrong_password");
  expect(await (await tryPassword(email, NEW_PASSWORD)).userId()).toBe(id);
  expect((await inbox.nextMail(email)).subject).toMatch(/password was changed/);
});

test("someone who is signed in, and sends a new password too late, is told that it was not set", async () => {
  const { email } = await createPasswordUser();
  const browser = await tryPassword(email);
  await askReset(email, browser);
  await browser.submit({ code: await inbox.nextCode(email) });
  await db().attempt.updateMany({ data: { expiresAt: new Date(0) } });
  await db().session.updateMany({ data: { authenticatedAt: new Date(Date.now() - 31 * 60_000) } });
  expect((await browser.submit({ password: NEW_PASSWORD })).query.error).toBe("expired");
});

test("a reset ends the user's paused attempts, and cancels a pending change of address", async () => {
  const { id, email } = await createPasswordUser();
  const intruder = await tryPassword(email);
  const intruders = newAddress();
  await intruder.post("/security/email/request", { email: intruders });
  const paused = await resetUpToPassword(email, inbox);

  await (await resetUpToPassword(email, inbox)).submit({ password: NEW_PASSWORD });
  expect((await paused.submit({ password: `${NEW_PASSWORD} again` })).query.error).toBe("expired");
  await intruder.post("/security/email/confirm", { code: await inbox.nextCode(intruders) });
  expect(await (await tryPassword(email, NEW_PASSWORD)).userId()).toBe(id);
});

test("a reset ends a reset and a link that still wait for their codes", async () => {
  const standIn = await useStandIn();
  const { email } = await createPasswordUser({ email: standIn.person.email });
  const [resetting, linking] = [new TestBrowser(), new TestBrowser()];
  await askReset(email, resetting);
  const resetCode = await inbox.nextCode(email);
  await linking.through(standIn);
  const linkCode = await inbox.nextCode(email);

  await (await resetUpToPassword(email, inbox)).submit({ password: NEW_PASSWORD });
  expect((await resetting.submit({ code: resetCode })).query.error).toBe("expired");
  expect((await linking.submit({ code: linkCode })).query.error).toBe("expired");
});

test("a reset forgets remembered browsers, but for its own if that asks to be remembered", async () => {
  const { id, email } = await createPasswordUser();
  await giveAuthenticator(id, ["FIRST-CODE", "OTHER-CODE"]);
  const intruder = await tryPassword(email);
  await intruder.submit({ code: "FIRST-CODE", remember: "on" });
  expect((await intruder.post("/sign-in/start", { email, password: PASSWORD })).page).toBe("/");

  const owner = await resetUpToPassword(email, inbox);
  await owner.submit({ password: NEW_PASSWORD });
  await owner.submit({ code: "OTHER-CODE", remember: "on" });
  const form = { email, password: NEW_PASSWORD };
  expect((await intruder.post("/sign-in/start", form)).page).toBe("/sign-in/second-factor");
  expect((await owner.post("/sign-in/start", form)).page).toBe("/");
});

test("whoever signs in after a reset has failed goes on to their page, and is not told of a new password", async () => {
  const { email } = await createPasswordUser();
  const browser = new TestBrowser();
  await browser.post("/forgot-password/submit", { email, returnTo: "/profile" });
  for (let guess = 0; guess < 6; guess++) await browser.submit({ code: "wrong" });
  expect(browser.at).toMatchObject({ page: "/sign-in", query: { error: "too_many_codes", returnTo: "/profile" } });
});

test("a user with no way in is told by mail whom to ask", async () => {
  const { email } = await createPasswordUser({ password: undefined });
  await askReset(email);
  expect((await inbox.nextMail(email)).text).toContain("Ask whoever runs this site");
});

test("no password can be set before the code is in", async () => {
  const browser = new TestBrowser();
  const { query } = await askReset((await createPasswordUser()).email, browser);
  const landing = await browser.post("/sign-in/password/submit", { ...query, password: NEW_PASSWORD });
  expect(landing.page).toBe("/sign-in/code");
  expect(await browser.session()).toBeNull();
});

test("a reset changes nothing until the second factor has passed", async () => {
  const { id, email } = await createPasswordUser();
  await db().authenticatorApp.create({ data: { userId: id, secret: "unused" } });
  const browser = await resetUpToPassword(email, inbox);
  expect((await browser.submit({ password: NEW_PASSWORD })).page).toBe("/sign-in/second-factor");
  expect(await browser.session()).toBeNull();
  expect((await tryPassword(email, NEW_PASSWORD)).at.query.error).toBe("wrong_password");
  expect((await tryPassword(email)).at.page).toBe("/sign-in/second-factor");
});

test("a reset never makes a first password: its mail says how that user signs in", async () => {
  const standIn = await useStandIn();
  await signedInBrowser(standIn);
  const email = String(standIn.person.email);
  expect((await askReset(email)).page).toBe("/sign-in/code");
  const { subject, text } = await inbox.nextMail(email);
  expect(text).toContain("You sign in with: Acme.");
  expect(subject + text).not.toMatch(/\d{8}/);
});

test("that mail names a passkey in the user's language", async () => {
  useConfig({ locales: ["en", "es"] });
  const email = newAddress();
  const key = { credentialPublicKey: "", counter: 0, credentialDeviceType: "singleDevice", credentialBackedUp: false };
  const passkeys = { create: { ...key, credentialID: email, providerAccountId: email } };
  await db().user.create({ data: { email, emailVerified: new Date(), locale: "es", passkeys } });
  await askReset(email);
  expect((await inbox.nextMail(email)).text).toContain("una llave de acceso");
});

test("known and unknown addresses get the same pages, and one mail each", async () => {
  const [unknown, unproven] = [newAddress(), newAddress()];
  await createPasswordUser({ email: null, emailHint: unproven, userName: unproven });
  const known = (await createPasswordUser()).email;
  for (const email of [known, unknown, unproven]) {
    const browser = new TestBrowser();
    const { page, query } = await askReset(email, browser);
    expect([page, Object.keys(query)]).toEqual(["/sign-in/code", ["attempt"]]);
    expect((await browser.submit({ code: "00000000" })).query.error).toBe("wrong_code");
    expect((await inbox.mails(email)).map(({ text }) => /\d{8}/.test(text))).toEqual([email === known]);
  }
});

test("a reset's code is no good once the user's address has changed", async () => {
  const { id, email } = await createPasswordUser();
  const browser = new TestBrowser();
  await askReset(email, browser);
  await db().user.update({ where: { id }, data: { email: newAddress() } });
  expect((await browser.submit({ code: await inbox.nextCode(email) })).page).toBe("/sign-in/code");
});

test("a reset lifts a pause on passwords", async () => {
  const { id, email } = await createPasswordUser();
  await Promise.all(Array.from({ length: 5 }, () => tryPassword(email, "wrong")));
  await (await resetUpToPassword(email, inbox)).submit({ password: NEW_PASSWORD });
  expect(await (await tryPassword(email, NEW_PASSWORD)).userId()).toBe(id);
});

test("a reset is refused for a bad address, without mail, and with passwords off", async () => {
  expect((await askReset("ines")).query.error).toBe("invalid_email");
  useSettings({ SMTP_URL: "" });
  expect((await askReset(newAddress())).query.error).toBe("needs_mail");
  useConfig({ passwords: false });
  expect((await askReset(newAddress())).query.error).toBe("passwords_off");
});
