import { solveChallenge } from "altcha-lib";
import { deriveKey } from "altcha-lib/algorithms/pbkdf2";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { pagePolicy } from "@/lib/http/page-policy";
import { db } from "@/lib/platform/db/client";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { acceptPassword } from "@/lib/sign-in/passwords/new-password";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { TurnstileStandIn } from "@/tools/stand-ins/turnstile";
import { visitOf } from "@/tools/testing/forms";
import { createPasswordUser, newAddress, PASSWORD } from "@/tools/testing/passwords";
import { newChallenge } from "./proof-of-work";
import { turnstile } from "./turnstile";

const inbox = useInbox();
beforeEach(async () => {
  await db().rateLimit.deleteMany();
});

const CHECK = "/sign-in/check";
const CODE = "/sign-in/code";

async function send(path, form, browser = new TestBrowser()) {
  await browser.post(path, form);
  return browser;
}
const signUp = (email = newAddress(), password = PASSWORD) =>
  send("/sign-up/submit", { name: "Ines Marlow", email, password, returnTo: "/profile" });
const askReset = (email = newAddress(), browser = undefined) => send("/forgot-password/submit", { email }, browser);
const askCode = (email = newAddress()) => send("/sign-in/start", { method: "code", email });

const setCount = (points, limit = "code-mails-unanswered") =>
  db().rateLimit.updateMany({ where: { key: { startsWith: limit } }, data: { points } });
/** Makes the form of `ask` busy. */
async function makeBusy(ask = signUp) {
  await ask();
  await setCount(150);
}

const attemptOf = async (browser) => findAttempt(await visitOf(browser), browser.at.query.attempt);
const challengeOf = async (browser) => newChallenge(await attemptOf(browser));
async function solve(browser) {
  const challenge = await challengeOf(browser);
  return JSON.stringify({ challenge, solution: await solveChallenge({ challenge, deriveKey }) });
}
const pass = async (browser) => browser.submit({ proof: await solve(browser) });

test("on a busy site, a sign-up goes on after the proof with all that was typed", async () => {
  await makeBusy();
  const email = newAddress();
  const browser = await signUp(email);
  expect([browser.at.page, await inbox.mails(email)]).toEqual([CHECK, []]);
  expect(JSON.stringify([await attemptOf(browser), await browser.jar.serialize()])).not.toContain(PASSWORD);
  expect((await browser.post(`${CODE}/resend`, browser.at.query)).page).toBe(CHECK);

  expect((await pass(browser)).page).toBe(CODE);
  expect(JSON.stringify(await browser.jar.getCookies(browser.at.url.href))).not.toContain("held-password");
  expect((await browser.submit({ code: await inbox.nextCode(email) })).page).toBe("/profile");
  const again = await send("/sign-in/start", { email, password: PASSWORD });
  expect((await again.session()).user).toMatchObject({ name: "Ines Marlow", email });
});

test.each([
  ["a reset", askReset],
  ["a sign-in code", askCode],
])("%s is checked for users and strangers alike", async (_, ask) => {
  useConfig({ features: { emailCode: true } });
  await makeBusy(ask);
  await setCount(200, "code-mails-no-user");
  for (const email of [newAddress(), (await createPasswordUser()).email]) {
    const browser = await ask(email);
    expect([browser.at.page, await inbox.mails(email)]).toEqual([CHECK, []]);
    await pass(browser);
    expect(await inbox.mails(email)).toHaveLength(1);
  }
});

test("Auth.js's signIn reaches no mail without the check", async () => {
  const provider = await useStandIn("acme", {}, { TRUST_EMAIL: "false" });
  await makeBusy();
  const [browser, email] = [new TestBrowser(), newAddress()];
  const { csrfToken } = await (await browser.fetch("/api/auth/csrf")).json();
  await browser.post(`/api/auth/signin/${provider.id}`, { csrfToken });
  await browser.approve(provider);
  expect((await browser.submit({ name: "Ines Marlow", email })).page).toBe(CHECK);
  expect(await inbox.mails(email)).toEqual([]);
});

test("a browser in which the user has signed in is not checked", async () => {
  await makeBusy(askReset);
  const { email } = await createPasswordUser();
  const browser = await send("/sign-in/start", { email, password: PASSWORD });
  expect((await askReset(email, browser)).at.page).toBe(CODE);
});

test("a proof is good for one mail of one attempt, unchanged and in time", async () => {
  await makeBusy(askReset);
  const email = newAddress();
  const [browser, other] = [await askReset(email), await askReset()];
  const proof = await solve(browser);
  const errorOf = async (who, proof) => (await who.post(`${CHECK}/submit`, { ...who.at.query, proof })).query.error;

  expect(await errorOf(other, proof)).toBe("check_failed");
  const changed = [proof.replace('"cost":5000', '"cost":1'), proof.replace(/"counter":\d+/, '"counter":999999')];
  for (const bad of ["{", "null", ...changed]) expect(await errorOf(browser, bad)).toBe("check_failed");
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 11 * 60_000);
  expect(await errorOf(browser, proof).finally(() => clock.mockRestore())).toBe("check_failed");
  await setCount(2000);
  expect(await errorOf(browser, proof)).toBe("check_failed");
  await setCount(150);

  const errors = await Promise.all([1, 2, 3].map(async () => errorOf(await browser.copy(), proof)));
  expect(errors.sort()).toEqual(["check_failed", "check_failed", undefined]);
  expect((await browser.post(`${CODE}/resend`, browser.at.query)).page).toBe(CHECK);
  expect(await inbox.mails(email)).toHaveLength(1);
});

test("the work rises with the volume", async () => {
  await makeBusy(askReset);
  const browser = await askReset();
  const tries = [];
  for (const count of [150, 1075, 2000, 9000]) {
    await setCount(count);
    tries.push((await challengeOf(browser)).parameters.data.tries);
  }
  expect(tries).toEqual([500, 5250, 10_000, 10_000]);
});

test("a proof lifts neither the second cap nor a mailbox's limit", async () => {
  await makeBusy();
  const email = newAddress();
  const [first, second] = [await signUp(email), await signUp(email)];
  await pass(first);
  await setCount(10, "code-mails-address");
  expect((await pass(second)).query.error).toBe("too_many_tries");

  const late = await signUp();
  useConfig({ mailLimits: { withCheckPerHour: 200 } });
  await setCount(200);
  expect((await late.submit()).query.error).toBe("too_many_tries");
});

test("without JavaScript, visitors get the rest of the first cap and no more", async () => {
  useConfig({ mailLimits: { perHour: 8 } });
  const addresses = Array.from({ length: 12 }, () => newAddress());
  const browsers = await Promise.all(addresses.map((email) => signUp(email)));
  for (const browser of browsers) if (browser.at.page === CHECK) await browser.submit();
  expect((await Promise.all(addresses.map(inbox.mails))).flat()).toHaveLength(8);
  const refused = browsers.filter(({ at }) => at.query.error === "check_needs_script" && at.query.until);
  expect(refused).toHaveLength(4);

  await db().rateLimit.deleteMany();
  expect((await refused[0].submit()).page).toBe(CODE);
});

test("a weak password, or one that a later tab has replaced, leads back to the filled form", async () => {
  await makeBusy();
  const browser = await signUp(newAddress(), "1".repeat(20));
  const { attempt } = browser.at.query;
  expect(await browser.submit()).toMatchObject({ page: "/sign-up", query: { attempt, error: "password_repeats" } });
  await send("/sign-up/submit", { name: "Omar Vale", email: newAddress(), password: PASSWORD }, browser);
  expect((await browser.post(`${CHECK}/submit`, { attempt })).query).toMatchObject({
    attempt,
    error: "password_again",
  });
});

test("while the queue for passwords is full, a newcomer is checked and not turned away", async () => {
  let isFlooding = true;
  const flood = Array.from({ length: 16 }, async () => {
    while (isFlooding) await acceptPassword("1".repeat(20), {});
  });
  try {
    const browser = await signUp();
    expect(browser.at.page).toBe(CHECK);
    expect((await pass(browser)).page).toBe(CODE);
  } finally {
    isFlooding = false;
    await Promise.all(flood);
  }
});

describe("Turnstile", () => {
  let standIn: TurnstileStandIn;
  beforeEach(async () => {
    standIn = await new TurnstileStandIn().start();
    onTestFinished(() => standIn.stop());
    useSettings({ TURNSTILE_SECRET_KEY: standIn.secret });
    useConfig({ botCheck: turnstile({ siteKey: "site", url: standIn.url }) });
  });
  const answer = (browser, token) => browser.submit({ "cf-turnstile-response": token });

  test("is asked on a quiet site too, and only a fresh token passes", async () => {
    const [email, token] = [newAddress(), standIn.issueToken()];
    expect((await answer(await signUp(), token)).page).toBe(CODE);
    const browser = await askReset(email);
    for (const bad of [undefined, "made up", token, standIn.issueToken(Date.now() - 301_000)]) {
      expect((await answer(browser, bad)).query.error).toBe("check_failed");
    }
    expect((await pass(browser)).query.error).toBe("check_failed");
    expect(await inbox.mails(email)).toEqual([]);
    await answer(browser, standIn.issueToken());
    expect(await inbox.mails(email)).toHaveLength(1);
  });

  test("passes nobody in an outage, or with a wrong secret", async () => {
    const browser = await signUp();
    for (const script of [{ drop: true }, { status: 502, body: "<html>" }]) {
      standIn.next("siteverify", script);
      expect((await answer(browser, standIn.issueToken())).query.error).toBe("check_unavailable");
    }
    useSettings({ TURNSTILE_SECRET_KEY: "wrong" });
    expect((await answer(browser, standIn.issueToken())).query.error).toBe("check_unavailable");
  });

  test("adds only its frame and its requests to the strict policy", () => {
    const parts = (widget) =>
      pagePolicy("lanyard", {}, widget)
        .replaceAll(/nonce-[^']+/g, "")
        .split("; ");
    expect(parts(turnstile({ siteKey: "site" }).script)).toEqual([
      ...parts(undefined),
      "frame-src 'self' https://challenges.cloudflare.com",
      "connect-src 'self' https://challenges.cloudflare.com",
    ]);
  });
});
