import { beforeEach, describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { savePassword } from "@/lib/sign-in/passwords/password";
import { hashPassword } from "@/lib/sign-in/passwords/password-hash";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { TestPasskey } from "@/lib/testing/passkey";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";

const PASSWORD = "marble kettle under the quince";
const inbox = useInbox();
const hash = await hashPassword(PASSWORD);

let acme;
let other;
let person;
let userId;
let passkey;
let browser;

beforeEach(async () => {
  acme = await useStandIn("acme", { kind: "oauth2" });
  other = await useStandIn("other", { kind: "oauth2" });
  person = makePerson();
  const owner = await signedInBrowser(acme, person);
  userId = await owner.userId();
  await savePassword(db(), userId, hash);
  passkey = new TestPasskey();
  await passkey.add(owner);
  browser = new TestBrowser();
});

const methods = {
  password: () => browser.post("/sign-in/start", { email: person.email, password: PASSWORD }),
  provider: () => browser.through(acme, person),
  passkey: () => passkey.signIn(browser, { verified: false }),
  async reset() {
    await browser.post("/forgot-password/submit", { email: person.email });
    await browser.submit({ code: await inbox.nextCode(person.email) });
    return browser.submit({ password: "seven lanterns across the estuary" });
  },
  async "mailed code"() {
    useConfig({ features: { emailCode: true } });
    await browser.post("/sign-in/start", { method: "code", email: person.email });
    return browser.submit({ code: await inbox.nextCode(person.email) });
  },
  async "link by code"() {
    await browser.through(other, person);
    return browser.submit({ code: await inbox.nextCode(person.email) });
  },
  "link by domain"() {
    useSettings({ AUTH_OTHER_AUTO_LINK: "example.com" });
    return browser.through(other, person);
  },
};

const lock = () => db().user.update({ where: { id: userId }, data: { lockedUntil: new Date(Date.now() + 60_000) } });

async function expectNothingChanged() {
  expect(await browser.session()).toBeNull();
  expect(await db().password.findUnique({ where: { userId } })).toMatchObject({ hash });
  expect(await db().account.count({ where: { userId } })).toBe(1);
}

describe.each(Object.entries(methods))("%s", (_name, signIn) => {
  test("a locked user is refused", async () => {
    await lock();
    expect((await signIn()).query.error).toBe("locked");
    await expectNothingChanged();
  });

  test("nothing changes until the second factor passes", async () => {
    const app = await giveAuthenticator(userId);
    expect((await signIn()).page).toBe("/sign-in/second-factor");
    await expectNothingChanged();
    await browser.submit({ code: app.code() });
    expect(await browser.userId()).toBe(userId);
  });

  test("a lock that comes during the pause holds", async () => {
    const app = await giveAuthenticator(userId);
    await signIn();
    await lock();
    expect((await browser.submit({ code: app.code() })).query.error).toBe("locked");
    await expectNothingChanged();
  });
});

test("an ID token meets the second factor and the lock too", async () => {
  const openId = await useStandIn("open");
  await methods.provider();
  await browser.link(openId, person);
  const exchange = async () => {
    const body = JSON.stringify({ provider: "open", idToken: await openId.mintIdToken(person) });
    return (await browser.fetch("/api/v1/token", { method: "POST", body })).json();
  };
  await giveAuthenticator(userId);
  expect(await exchange()).toMatchObject({ error: "interaction_required", needs: "second-factor" });
  await lock();
  expect(await exchange()).toMatchObject({ error: "locked" });
});

test("a right password does not clear wrong codes", async () => {
  const app = await giveAuthenticator(userId);
  await methods.password();
  for (let guess = 0; guess < 4; guess++) await browser.submit({ code: app.wrongCode });
  await methods.password();
  expect((await browser.submit({ code: app.wrongCode })).query.error).toBe("locked");
  expect((await passkey.signIn(browser)).query.error).toBe("locked");
});

test("a mailed code never counts as the second factor", async () => {
  await giveAuthenticator(userId);
  await browser.through(other, person);
  const code = await inbox.nextCode(person.email);
  const { query } = await browser.submit({ code });
  expect((await browser.submit({ code })).query.error).toBe("wrong_second_factor");
  for (const verb of ["resend", "submit"]) {
    const { page } = await browser.post(`/sign-in/code/${verb}`, { attempt: query.attempt, code });
    expect(page).toBe("/sign-in/second-factor");
  }
  await expectNothingChanged();
});

test("a remembered browser is still asked at a reset, at a link by code and at a mailed code", async () => {
  const app = await giveAuthenticator(userId);
  await methods.password();
  await browser.submit({ code: app.code(), remember: "on" });
  await browser.post("/sign-out/submit");
  expect((await methods.reset()).page).toBe("/sign-in/second-factor");
  expect((await methods["link by code"]()).page).toBe("/sign-in/second-factor");
  expect((await methods["mailed code"]()).page).toBe("/sign-in/second-factor");
  expect((await methods.password()).page).toBe("/");
});

test("a provider's own second factor counts only for an account that is already linked", async () => {
  useSettings({ AUTH_ACME_SECOND_FACTOR: "true", AUTH_OTHER_SECOND_FACTOR: "true" });
  await giveAuthenticator(userId);
  expect((await methods["link by code"]()).page).toBe("/sign-in/second-factor");
  expect((await methods.provider()).page).toBe("/");
});
