import { beforeEach, describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator, totpCode } from "@/lib/testing/factors";
import { testSettings } from "@/lib/testing/settings";
import { useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { offeredKey } from "./authenticator-app";
import { readNewCodes } from "./new-codes";
import { resetSecondFactor } from "./reset-second-factor";

const inbox = useInbox();
let acme;
let person;
let owner;
let userId;

beforeEach(async () => {
  acme = await useStandIn("acme", { kind: "oauth2" }, { CLAIMS: "mood:session" });
  person = makePerson({ mood: "calm" });
  owner = await signedInBrowser(acme, person);
  userId = await owner.userId();
});

const visitOf = async (browser) =>
  new Visit(new Headers({ cookie: await browser.jar.getCookieString(testSettings.AUTH_URL) }));
const keyOnPage = async (browser) => offeredKey((await browser.session()).user, await visitOf(browser));
const subjects = async () => (await inbox.mails(person.email)).map(({ subject }) => subject);

async function codesOnPage(browser) {
  const [first] = await db().session.findMany({ where: { userId }, orderBy: { createdAt: "asc" } });
  return readNewCodes(await visitOf(browser), first.id);
}

async function setUp() {
  const { base32 } = await keyOnPage(owner);
  await owner.post("/security/authenticator/turn-on", { code: totpCode(base32) });
  return { base32, codes: await codesOnPage(owner) };
}

async function waitingBrowser() {
  const browser = new TestBrowser();
  expect((await browser.signIn(acme, person)).page).toBe("/sign-in/second-factor");
  return browser;
}

/** The error, or "in". */
async function enter(code, browser?) {
  browser ??= await waitingBrowser();
  const { query } = await browser.submit({ code });
  return (await browser.session()) ? "in" : query.error;
}

async function endTheLock() {
  await db().user.update({ where: { id: userId }, data: { lockedUntil: new Date() } });
  await db().streak.updateMany({ data: { pausedUntil: new Date(Date.now() - 1000) } });
}

describe("setting up", () => {
  test("the second factor turns on only after a right code, and a wrong one keeps the key", async () => {
    const key = await keyOnPage(owner);
    expect(new URL(key.url).searchParams.get("secret")).toBe(key.base32);
    const refused = await owner.post("/security/authenticator/turn-on", { code: totpCode(key.base32, 5) });
    expect(refused).toMatchObject({ page: "/security/authenticator", query: { error: "wrong_setup_code" } });
    await signedInBrowser(acme, person);

    const spaced = totpCode(key.base32).replace(/^.../, "$& ");
    expect((await owner.post("/security/authenticator/turn-on", { code: spaced })).page).toBe(
      "/security/recovery-codes",
    );
    await waitingBrowser();
    expect(await subjects()).toEqual([expect.stringMatching(/authenticator app was added/)]);
    expect(JSON.stringify(await db().authenticatorApp.findMany())).not.toContain(key.base32);
  });

  test("the code that turned it on does not also sign in", async () => {
    const { base32 } = await keyOnPage(owner);
    const code = totpCode(base32);
    await owner.post("/security/authenticator/turn-on", { code });
    expect(await enter(code)).toBe("wrong_second_factor");
    expect(await enter(totpCode(base32, 1))).toBe("in");
  });

  test("each browser and each set-up has a key of its own, and none replaces one that is on", async () => {
    const other = await signedInBrowser(acme, person);
    const { base32 } = await setUp();
    const othersKey = (await keyOnPage(other)).base32;
    expect(new Set([base32, othersKey, (await keyOnPage(owner)).base32]).size).toBe(3);
    const { query } = await other.post("/security/authenticator/turn-on", { code: totpCode(othersKey) });
    expect(query.error).toBe("second_factor_on");
    expect(await enter(totpCode(base32, 1))).toBe("in");
  });

  test("turning it off removes its codes and tells the owner", async () => {
    await setUp();
    expect((await owner.post("/security/authenticator/turn-off")).query.notice).toBe("second_factor_off");
    await signedInBrowser(acme, person);
    expect(await db().recoveryCode.count({ where: { userId } })).toBe(0);
    expect(await subjects()).toContainEqual(expect.stringMatching(/turned off/));
    expect((await owner.post("/security/recovery-codes/renew")).query.error).toBe("second_factor_off");
  });

  test("changing factors or passkeys needs a recent authentication", async () => {
    await db().session.updateMany({ data: { authenticatedAt: new Date(Date.now() - 11 * 60_000) } });
    const paths = ["turn-on", "turn-off", "forget-browsers"].map((verb) => `authenticator/${verb}`);
    for (const path of [...paths, "recovery-codes/renew", "passkeys/options", "passkeys/add", "passkeys/remove"]) {
      expect((await owner.post(`/security/${path}`)).page, path).toBe("/confirm");
    }
  });
});

describe("signing in", () => {
  test("a waiting attempt opens nothing, and its claims and tokens arrive once the code is in", async () => {
    const app = await giveAuthenticator(userId);
    const before = await getAccessToken(userId, "acme");
    const browser = await waitingBrowser();
    const waiting = await browser.copy();
    expect(await waiting.session()).toBeNull();
    expect((await waiting.fetch("/api/me")).status).toBe(401);
    expect((await waiting.fetch("/api/v1/token", { method: "POST" })).status).toBe(401);
    expect((await waiting.post("/security/authenticator/turn-off")).page).toBe("/sign-in");
    expect(await getAccessToken(userId, "acme")).toEqual(before);

    await browser.submit({ code: app.code() });
    expect((await browser.session()).claims["urn:acme:mood"]).toBe("calm");
    expect((await getAccessToken(userId, "acme")).accessToken).not.toBe(before.accessToken);
  });

  test("another browser cannot answer for the attempt", async () => {
    const app = await giveAuthenticator(userId);
    const stranger = Object.assign(new TestBrowser(), { at: (await waitingBrowser()).at });
    expect(await enter(app.code(), stranger)).toBe("expired");
  });

  test("one code sent from two browsers at once lets exactly one in, and no earlier step works after it", async () => {
    const app = await giveAuthenticator(userId);
    const browsers = [await waitingBrowser(), await waitingBrowser()];
    const [earlier, code] = [app.code(), app.code(1)];
    const results = await Promise.all(browsers.map((browser) => enter(code, browser)));
    expect(results.sort()).toEqual(["in", "wrong_second_factor"]);
    expect(await enter(code)).toBe("wrong_second_factor");
    expect(await enter(earlier)).toBe("wrong_second_factor");
  });

  test("a code from two steps ago, or from far ahead, is refused", async () => {
    const app = await giveAuthenticator(userId);
    const browser = await waitingBrowser();
    expect(await enter(app.code(-2), browser)).toBe("wrong_second_factor");
    expect(await enter(app.code(3), browser)).toBe("wrong_second_factor");
  });

  test("codes of both kinds still work after a key is added", async () => {
    const app = await giveAuthenticator(userId, ["BC2DF-GH3JK"]);
    const newer = "a-newer-key-for-tests-only-0123456789abcdef";
    useSettings({ AUTH_TOKEN_KEYS: `${newer},${testSettings.AUTH_TOKEN_KEYS}`, AUTH_SECRET: newer });
    expect([await enter(app.code()), await enter("BC2DF-GH3JK")]).toEqual(["in", "in"]);
  });
});

describe("recovery codes", () => {
  test("a set has ten codes of 120 bits, shown to one session until they are put away", async () => {
    const other = await signedInBrowser(acme, person);
    const { codes } = await setUp();
    expect(new Set(codes).size).toBe(10);
    for (const code of codes) expect(code).toMatch(/^([A-Z2-7]{4}-){5}[A-Z2-7]{4}$/);
    expect(await codesOnPage(other)).toBeNull();
    expect(readNewCodes(await visitOf(owner), "another session")).toBeNull();
    await owner.post("/security/recovery-codes/done");
    expect(await codesOnPage(owner)).toBeNull();
  });

  test("a recovery code works once, even in a race, and a new set voids the old", async () => {
    const { codes } = await setUp();
    const browsers = [await waitingBrowser(), await waitingBrowser()];
    const results = await Promise.all(browsers.map((browser) => enter(codes[0], browser)));
    expect(results.sort()).toEqual(["in", "wrong_second_factor"]);
    expect(await subjects()).toContainEqual(expect.stringMatching(/recovery code .* was used/));

    await owner.post("/security/recovery-codes/renew");
    expect(await enter(codes[1])).toBe("wrong_second_factor");
    expect(await enter((await codesOnPage(owner))[0].toLowerCase().replaceAll("-", " "))).toBe("in");
  });

  test("a code that was copied from paper works with 0 for O and 1 for I", async () => {
    await giveAuthenticator(userId, ["OIAB-CDEF"]);
    expect(await enter("01ab cdef")).toBe("in");
  });

  test("ASP.NET's shorter codes work, and a blank among them opens nothing", async () => {
    await giveAuthenticator(userId, ["BC2DF-GH3JK", "0a1b2c3d", "12345678", ""]);
    expect(await enter("")).toBe("wrong_second_factor");
    for (const code of ["BC2DF-GH3JK", "0a1b2c3d", "12345678"]) expect(await enter(code)).toBe("in");
  });
});

describe("remembering a browser", () => {
  async function rememberedBrowser() {
    const app = await giveAuthenticator(userId);
    const browser = await waitingBrowser();
    await browser.submit({ code: app.code(), remember: "on" });
    await browser.post("/sign-out/submit");
    return browser;
  }

  test("it excuses that user in that browser, and nobody else", async () => {
    const browser = await rememberedBrowser();
    expect((await browser.signIn(acme, person)).page).toBe("/");
    await waitingBrowser();
    const stranger = makePerson();
    await giveAuthenticator(await (await signedInBrowser(acme, stranger)).userId());
    expect((await browser.signIn(acme, stranger)).page).toBe("/sign-in/second-factor");
  });

  test("neither a wrong code nor an empty box remembers it", async () => {
    const app = await giveAuthenticator(userId);
    const browser = await waitingBrowser();
    await browser.submit({ code: app.wrongCode, remember: "on" });
    await browser.submit({ code: app.code() });
    expect((await browser.signIn(acme, person)).page).toBe("/sign-in/second-factor");
  });

  test.each([
    ["its time is up", () => db().rememberedBrowser.updateMany({ data: { expiresAt: new Date() } })],
    ["the user forgets it", () => owner.post("/security/authenticator/forget-browsers")],
    ["the second factor is reset", () => resetSecondFactor(db(), userId).then(() => giveAuthenticator(userId))],
  ])("it is asked again once %s", async (_when, change) => {
    const browser = await rememberedBrowser();
    await change();
    expect((await browser.signIn(acme, person)).page).toBe("/sign-in/second-factor");
  });
});

describe("lockout", () => {
  async function guessWrong(app, times) {
    const browser = await waitingBrowser();
    for (let guess = 1; guess < times; guess++) await browser.submit({ code: app.wrongCode });
    return browser.submit({ code: app.wrongCode });
  }

  test("the fifth wrong code locks the user, for twice as long the next time", async () => {
    const app = await giveAuthenticator(userId);
    const waiting = await waitingBrowser();
    const minutes = ({ query }) => Math.round((Date.parse(query.until) - Date.now()) / 60_000);
    expect(minutes(await guessWrong(app, 5))).toBe(5);
    expect(await enter(app.code(), waiting)).toBe("locked");
    expect((await new TestBrowser().signIn(acme, person)).query.error).toBe("locked");
    expect(await subjects()).toEqual([expect.stringMatching(/is locked/)]);

    await endTheLock();
    expect(minutes(await guessWrong(app, 5))).toBe(10);
    await endTheLock();
    expect(await enter(app.code())).toBe("in");
    expect((await guessWrong(app, 4)).query.error).toBe("wrong_second_factor");
    expect(minutes(await guessWrong(app, 1))).toBe(5);
  });

  test("100 simultaneous guesses get five tries, with the request limits off too", async () => {
    useSettings({ AUTH_RATE_LIMIT: "off" });
    const app = await giveAuthenticator(userId);
    const browser = await waitingBrowser();
    await Promise.all(Array.from({ length: 100 }, () => browser.submit({ code: app.wrongCode })));
    expect(await db().auditEvent.count({ where: { userId, type: "second_factor_refused" } })).toBe(5);
    expect(await enter(app.code(), browser)).toBe("locked");
  });

  test("the hundredth wrong code in a row locks for good", async () => {
    const app = await giveAuthenticator(userId);
    await guessWrong(app, 1);
    await db().streak.updateMany({ data: { failures: 99 } });
    expect((await guessWrong(app, 1)).query.error).toBe("locked_for_good");
    expect((await new TestBrowser().signIn(acme, person)).query.error).toBe("locked_for_good");
  });

  test("wrong codes do not shorten an administrator's lock", async () => {
    const app = await giveAuthenticator(userId);
    const browser = await waitingBrowser();
    const lockedUntil = new Date(Date.now() + 24 * 60 * 60_000);
    await db().user.update({ where: { id: userId }, data: { lockedUntil } });
    for (let guess = 0; guess < 5; guess++) await browser.submit({ code: app.wrongCode });
    expect(await db().user.findUnique({ where: { id: userId } })).toMatchObject({ lockedUntil });
  });
});
