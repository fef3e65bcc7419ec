import { expect, test } from "vitest";
import { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { hashQueue } from "@/lib/sign-in/passwords/password-hash";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useInbox, useSettings } from "@/lib/testing/world";
import { unlockUser } from "@/lib/users/administer";
import { createPasswordUser, NEW_PASSWORD, PASSWORD, resetUpToPassword, tryPassword } from "@/tools/testing/passwords";
import { markKnownBrowser } from "./known-browser";
import { defineLimit } from "./limit";

const inbox = useInbox();

const times = <T>(length: number, work: () => Promise<T>) => Promise.all(Array.from({ length }, work));
const signIn = async (browser, email, password = PASSWORD) =>
  (await browser.post("/sign-in/start", { email, password })).query.error;
const askReset = (email, browser = new TestBrowser()) => browser.post("/forgot-password/submit", { email });
const spendAllOf = (name, key, count) =>
  times(count, () => defineLimit({ name, on: "guesses", max: count, minutes: 5 }).spend(key));

async function signedOutBrowser(email, headers = {}) {
  const browser = await tryPassword(email, PASSWORD, headers);
  await browser.post("/sign-out/submit");
  expect(await browser.session()).toBeNull();
  return browser;
}

/** A stranger uses up the address's passwords, mails and code guesses. */
async function useUp(email) {
  await times(5, () => tryPassword(email, "wrong"));
  const strangers = await times(10, async () => {
    const stranger = new TestBrowser();
    await askReset(email, stranger);
    return stranger;
  });
  for (const _ of strangers) await inbox.nextMail(email);
  await Promise.all(strangers.map((stranger) => times(2, () => stranger.submit({ code: "wrong" }))));
  expect(await signIn(new TestBrowser(), email)).toBe("passwords_paused");
  expect((await askReset(email)).query.error).toBe("too_many_tries");
}

test("a stranger cannot keep a user out of a browser that has signed in before", async () => {
  const { id, email } = await createPasswordUser();
  const browser = await signedOutBrowser(email);
  await useUp(email);

  expect(await signIn(browser, email)).toBeUndefined();
  expect((await browser.post("/confirm/start", { password: PASSWORD })).page).toBe("/");
  expect(await signIn(new TestBrowser(), email)).toBe("passwords_paused");

  await browser.post("/sign-out/submit");
  expect((await askReset(email, browser)).query.error).toBeUndefined();
  expect((await browser.submit({}, "resend")).query.notice).toBe("code_sent");
  await inbox.nextMail(email);
  await browser.submit({ code: await inbox.nextCode(email) });
  await browser.submit({ password: NEW_PASSWORD });
  expect(await browser.userId()).toBe(id);
});

test("a session without the cookie is a known browser too, and stays one after it signs out", async () => {
  const { id, email } = await createPasswordUser();
  const [changing, leaving] = [await tryPassword(email), await tryPassword(email)];
  await db().knownBrowser.deleteMany({ where: { userId: id } });
  await times(5, () => tryPassword(email, "wrong"));

  await leaving.post("/sign-out/submit");
  expect(await signIn(leaving, email)).toBeUndefined();
  const { query } = await changing.post("/security/password/set", { current: PASSWORD, password: NEW_PASSWORD });
  expect(query.notice).toBe("password_changed");
});

test("a browser is known to each user who has signed in there, and to no other", async () => {
  const [first, second, other] = await times(3, () => createPasswordUser());
  const browser = await signedOutBrowser(first.email);
  const earlierCopy = await browser.copy();
  await signIn(browser, second.email);
  await Promise.all([first, second, other].map(({ email }) => times(5, () => tryPassword(email, "wrong"))));

  expect(await signIn(earlierCopy, first.email)).toBe("passwords_paused");
  expect(await signIn(browser, other.email)).toBe("passwords_paused");
  expect(await signIn(browser, first.email)).toBeUndefined();
  expect(await signIn(browser, second.email)).toBeUndefined();
});

test("a stolen known browser gets five tries, none more without its cookie, and shuts out no other", async () => {
  const { id, email } = await createPasswordUser();
  const [stolen, other] = [await signedOutBrowser(email), await signedOutBrowser(email)];
  await times(20, () => signIn(stolen, email, "wrong"));
  expect(await db().auditEvent.count({ where: { userId: id, type: "sign_in_refused" } })).toBe(5);
  expect(await signIn(stolen, email)).toBe("passwords_paused");
  expect(await signIn(new TestBrowser(), email)).toBe("passwords_paused");
  expect(await signIn(other, email)).toBeUndefined();

  await unlockUser({ userId: id, actor: "cli" });
  expect(await signIn(stolen, email)).toBeUndefined();
});

test("a user has at most 20 known browsers, with 50 wrong passwords a day between them", async () => {
  const { id, email } = await createPasswordUser();
  for (let n = 0; n < 21; n++) await markKnownBrowser(new Visit(new Headers()), id);
  const browser = await signedOutBrowser(email);
  expect(await db().knownBrowser.count({ where: { userId: id } })).toBe(20);

  await spendAllOf("password-guesses-known", id, 49);
  expect(await signIn(browser, email, "wrong")).toBe("wrong_password");
  expect(await signIn(browser, email)).toBe("too_many_tries");
  await (await resetUpToPassword(email, inbox)).submit({ password: NEW_PASSWORD });
  expect(await signIn(browser, email, NEW_PASSWORD)).toBeUndefined();
});

test("limits that a stranger at the same IP address has spent do not stop a known browser", async () => {
  useSettings({ CLIENT_IP_HEADER: "x-real-ip" });
  const office = { "x-real-ip": "192.0.2.7" };
  const [{ email }, other] = await times(2, () => createPasswordUser());
  const browser = await signedOutBrowser(email, office);
  for (const name of ["password-guesses-ip", "resets-ip", "passkey-challenges-ip"]) {
    await spendAllOf(name, "192.0.2.7", 60);
  }

  const { response } = await new TestBrowser(office).post("/sign-in/passkey-options");
  expect([response.status, Math.round(Number(response.headers.get("retry-after")) / 60)]).toEqual([429, 5]);
  expect((await browser.post("/sign-in/passkey-options")).response.status).toBe(200);
  expect(await signIn(browser, other.email)).toBe("too_many_tries");
  expect((await askReset(other.email, browser)).query.error).toBe("too_many_tries");
  expect((await askReset(email, browser)).query.error).toBeUndefined();
  expect(await signIn(browser, email)).toBeUndefined();
});

test("a full queue lets a known browser in, and what it refuses is no wrong guess", async () => {
  const { email } = await createPasswordUser();
  const browser = await signedOutBrowser(email);
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  const filling = times(1_000, () => hashQueue.admit(undefined, () => held).catch(() => {}));
  try {
    expect(await signIn(browser, email)).toBeUndefined();
    for (let n = 0; n < 6; n++) expect((await tryPassword(email, "wrong")).at.response.status).toBe(503);
  } finally {
    release();
  }
  await filling;
  expect(await signIn(new TestBrowser(), email)).toBeUndefined();
});

test("unlock lifts all that a stranger has used up, for any browser", async () => {
  const { id, email } = await createPasswordUser({ email: "ines+shop@example.com" });
  await useUp(email);
  await unlockUser({ userId: id, actor: "cli" });
  expect(await signIn(new TestBrowser(), email)).toBeUndefined();
  expect((await resetUpToPassword(email, inbox)).at.page).toBe("/sign-in/password");
});

test("a form that a limit refuses is redirected with Retry-After", async () => {
  const { email } = await createPasswordUser();
  await times(5, () => tryPassword(email, "wrong"));
  const body = new URLSearchParams({ email, password: PASSWORD });
  const { status, headers } = await new TestBrowser().fetch("/sign-in/start", { method: "POST", body });
  expect([status, Math.round(Number(headers.get("retry-after")) / 60)]).toEqual([303, 5]);
});
