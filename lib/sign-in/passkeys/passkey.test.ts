import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { TestPasskey } from "@/lib/testing/passkey";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";

const inbox = useInbox();
let acme;
let person;
let owner;
let userId;
let passkey;

beforeEach(async () => {
  acme = await useStandIn("acme", { kind: "oauth2" });
  person = makePerson();
  owner = await signedInBrowser(acme, person);
  userId = await owner.userId();
  passkey = new TestPasskey();
  expect((await passkey.add(owner, "Laptop")).query.notice).toBe("passkey_added");
});

async function strangersPasskey() {
  const key = new TestPasskey();
  await key.add(await signedInBrowser(acme, makePerson()));
  return key;
}

const errorOf = async (key, changes?) => (await key.signIn(new TestBrowser(), changes)).query.error;

test("a passkey signs its user in until it is removed, and they are told of both changes", async () => {
  const browser = new TestBrowser();
  await passkey.signIn(browser);
  expect(await browser.session()).toMatchObject({ user: { id: userId }, provider: "passkey" });

  expect((await owner.post("/security/passkeys/remove", { id: passkey.id })).query.notice).toBe("passkey_removed");
  expect(await errorOf(passkey)).toBe("passkey_unknown");
  expect((await inbox.mails(person.email)).map(({ text }) => text)).toEqual([
    expect.stringContaining('"Laptop" can now sign in'),
    expect.stringContaining('"Laptop" can no longer sign in'),
  ]);
});

test.each([
  ["another origin", { origin: "https://lanyard.example" }],
  ["another RP ID", { rpId: "lanyard.example" }],
])("a passkey response for %s neither signs in nor is added", async (_what, changes) => {
  expect(await errorOf(passkey, changes)).toBe("passkey_refused");
  expect((await new TestPasskey().add(owner, "", changes)).query.error).toBe("passkey_refused");
});

test("a response signed by another key, with another's handle, or with an old counter fails", async () => {
  const forged = Object.assign(new TestPasskey(), { id: passkey.id, userHandle: passkey.userHandle });
  expect(await errorOf(forged)).toBe("passkey_refused");
  expect(await errorOf(passkey, { userHandle: (await strangersPasskey()).userHandle })).toBe("passkey_refused");
  expect(await errorOf(passkey, { counter: 7 })).toBeUndefined();
  expect(await errorOf(passkey, { counter: 7 })).toBe("passkey_refused");
});

test("a challenge works once, in its own browser, for its own purpose and in time", async () => {
  const send = async (browser, json) => (await browser.post("/sign-in/start", { passkey: json })).query.error;
  const browser = new TestBrowser();
  const json = await passkey.answer(browser, "/sign-in");
  expect(await send(new TestBrowser(), json)).toBe("passkey_refused");
  const twice = await Promise.all([send(await browser.copy(), json), send(await browser.copy(), json)]);
  expect(twice.sort()).toEqual(["passkey_refused", undefined]);

  const { challenge } = await (await owner.post("/security/passkeys/options")).response.json();
  expect(await send(owner, passkey.assert(challenge))).toBe("passkey_refused");

  const late = await passkey.answer(browser, "/sign-in");
  await db().oneTime.updateMany({ data: { expiresAt: new Date(Date.now() - 1000) } });
  expect(await send(browser, late)).toBe("passkey_refused");
});

test("what is no WebAuthn response is refused in plain words", async () => {
  const good = JSON.parse(passkey.assert("made-up"));
  const broken = { ...good, response: { ...good.response, clientDataJSON: "!", attestationObject: "!" } };
  for (const json of ["{", "null", "[]", JSON.stringify({ ...good, id: "\0" }), JSON.stringify(broken)]) {
    expect((await new TestBrowser().post("/sign-in/start", { passkey: json })).query.error).toBe("passkey_refused");
    expect((await owner.post("/security/passkeys/add", { passkey: json })).query.error).toBe("passkey_refused");
  }
});

test("an imported passkey keeps the old app's user handle, or has none on record", async () => {
  passkey.userHandle = Buffer.from("42").toString("base64url");
  for (const providerAccountId of [passkey.userHandle, ""]) {
    await db().authenticator.updateMany({ where: { userId }, data: { providerAccountId } });
    expect(await errorOf(passkey)).toBeUndefined();
  }
});

test("a passkey counts as two factors only with user verification", async () => {
  await giveAuthenticator(userId);
  expect((await passkey.signIn(new TestBrowser())).page).toBe("/");

  const browser = new TestBrowser();
  const { page } = await passkey.signIn(browser, { verified: false });
  expect(page).toBe("/sign-in/second-factor");
  const again = await browser.submit({ passkey: await passkey.answer(browser, page, { verified: false }) });
  expect(again.query.error).toBe("passkey_unverified");
  expect(await browser.session()).toBeNull();
});

test("after a provider, the user's own passkey is the second factor, and another user's is not", async () => {
  await giveAuthenticator(userId);
  const strangers = await strangersPasskey();
  const browser = new TestBrowser();
  const { page } = await browser.signIn(acme, person);
  expect((await browser.submit({ passkey: await strangers.answer(browser, page) })).query.error).toBe("wrong_account");
  expect(await browser.session()).toBeNull();
  await browser.submit({ passkey: await passkey.answer(browser, page, { verified: false }) });
  expect(await browser.session()).toMatchObject({ user: { id: userId }, provider: "acme" });
});

test("the user's own passkey confirms that it is them, and another user's does not", async () => {
  const strangers = await strangersPasskey();
  await db().session.updateMany({ data: { authenticatedAt: new Date(0) } });
  const confirm = async (key) => owner.post("/confirm/start", { passkey: await key.answer(owner, "/confirm") });
  expect((await confirm(strangers)).query.error).toBe("wrong_account");
  expect((await owner.post("/security/passkeys/options")).page).toBe("/confirm");
  await confirm(passkey);
  const options = await (await owner.post("/security/passkeys/options")).response.json();
  expect(options.excludeCredentials).toMatchObject([{ id: passkey.id }]);
});

test("another user can neither take a passkey over nor remove it", async () => {
  const stranger = await signedInBrowser(acme, makePerson());
  const twin = Object.assign(new TestPasskey(), { id: passkey.id });
  expect((await twin.add(stranger)).query.error).toBe("passkey_exists");
  expect((await stranger.post("/security/passkeys/remove", { id: passkey.id })).query.error).toBe("passkey_unknown");
  expect(await errorOf(passkey)).toBeUndefined();
});

test("the last way in stays, even if two passkeys are removed at once", async () => {
  const second = new TestPasskey();
  await second.add(owner);
  await db().account.deleteMany({ where: { userId } });
  const landings = await Promise.all(
    [passkey, second].map(({ id }) => owner.post("/security/passkeys/remove", { id })),
  );
  expect(landings.map(({ query }) => query.error).sort()).toEqual(["last_way_in", undefined]);
});

test("with passkeys off, none signs in or is added", async () => {
  const browser = new TestBrowser();
  const json = await passkey.answer(browser, "/sign-in");
  useConfig({ passkeys: false });
  expect((await browser.post("/sign-in/start", { passkey: json })).query.error).toBe("passkeys_off");
  expect((await owner.post("/security/passkeys/options")).response.status).toBe(403);
});

test("the autofill's challenges are counted apart from the button's", async () => {
  useSettings({ CLIENT_IP_HEADER: "x-real-ip" });
  const visitor = new TestBrowser({ "x-real-ip": "192.0.2.9" });
  const status = async (form) => (await visitor.post("/sign-in/passkey-options", form)).response.status;
  expect(await status({ autofill: "on" })).toBe(200);
  await db().rateLimit.updateMany({ where: { key: { startsWith: "passkey-autofills-ip" } }, data: { points: 300 } });
  expect([await status({ autofill: "on" }), await status({})]).toEqual([429, 200]);

  useConfig({ locales: ["en", "de"] });
  const { response } = await visitor.post("/sign-in/passkey-options", { autofill: "on" }, { "accept-language": "de" });
  expect((await response.json()).message).toContain("zu viele Versuche");
});
