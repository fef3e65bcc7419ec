import { beforeEach, describe, expect, test } from "vitest";
import { config } from "#owner/lanyard.config";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { savePassword } from "@/lib/sign-in/passwords/password";
import { hashPassword } from "@/lib/sign-in/passwords/password-hash";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator } from "@/lib/testing/factors";
import { TestPasskey } from "@/lib/testing/passkey";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { lockUser, signOutUser, unlockUser } from "@/lib/users/administer";
import { addPasskey, removePasskey } from "@/lib/users/manage-passkeys";
import { NEW_PASSWORD, PASSWORD } from "@/tools/testing/passwords";

const WAITING = "/sign-in/second-factor";
const hash = await hashPassword(PASSWORD);
let acme, person, owner, userId, passkey, spare, codes;

beforeEach(async () => {
  acme = await useStandIn("acme", { kind: "oauth2" });
  person = makePerson();
  owner = await signedInBrowser(acme, person);
  userId = await owner.userId();
  await savePassword(db(), userId, hash);
  [passkey, spare] = [new TestPasskey(), new TestPasskey()];
  for (const each of [passkey, spare]) await each.add(owner);
});

/** Each takes a browser through the first step of /sign-in or /confirm. */
const byPasskey = async (key, browser, page) =>
  browser.post(`${page}/start`, { passkey: await key.answer(browser, page, { verified: false }) });
const by = {
  passkey: (browser, page) => byPasskey(passkey, browser, page),
  spare: (browser, page) => byPasskey(spare, browser, page),
  password: (browser, page) => browser.post(`${page}/start`, { email: person.email, password: PASSWORD }),
  account: async (browser, page) =>
    browser.approve(acme, person, await browser.post(`${page}/start`, { provider: "acme" })),
};

const remove = {
  passkey: () => owner.post("/security/passkeys/remove", { id: passkey.id }),
  password: () => owner.post("/security/password/remove", { current: PASSWORD }),
  account: async () =>
    owner.post("/link-account/unlink", { accountId: (await db().account.findFirstOrThrow({ where: { userId } })).id }),
};

async function enter(way, browser = new TestBrowser(), page = "/sign-in") {
  await by[way](browser, page);
  return browser;
}

const confirm = (way, browser) => enter(way, browser, "/confirm");
const areIn = (...browsers) => Promise.all(browsers.map(async (browser) => (await browser.session()) !== null));

async function turnOnSecondFactor() {
  codes = ["AAAAA-BBBBB", "CCCCC-DDDDD", "EEEEE-FFFFF", "GGGGG-HHHHH"];
  await giveAuthenticator(userId, codes);
}

async function pass(browser, form = {}) {
  expect(browser.at.page).toBe(WAITING);
  await browser.submit({ code: codes.pop(), ...form });
  return browser;
}

/** Leaves the user's rows as a version that has none of these columns writes them. */
async function blankColumns() {
  await db().session.updateMany({ where: { userId }, data: { ways: [], rememberedHash: null } });
  await db().attempt.updateMany({ where: { userId }, data: { ways: [] } });
  await db().rememberedBrowser.updateMany({ where: { userId }, data: { ways: [] } });
}

/** Runs `action` in the next sign-in, after its last check and before its session is stored. */
function meanwhile(action) {
  useConfig({ hooks: { ...config.hooks, claims: () => action().then(() => ({})) } });
}

describe.each(["passkey", "password", "account"])("removing a %s", (way) => {
  test("ends the other sessions that began or were confirmed with it, and no others", async () => {
    const [began, unrelated] = [await enter(way), await confirm("spare", await enter("spare"))];
    const confirmed = await confirm("spare", await confirm(way, await enter("spare")));
    await confirm(way, owner);
    expect(await areIn(began, confirmed)).toEqual([true, true]);
    await remove[way]();
    expect(await areIn(began, confirmed, unrelated, owner)).toEqual([false, false, true, true]);
  });

  test("ends the paused attempts that began with it", async () => {
    await turnOnSecondFactor();
    const [began, unrelated] = [await enter(way), await enter("spare")];
    await remove[way]();
    // Any change to a password ends them all.
    expect(await areIn(await pass(began), await pass(unrelated))).toEqual([false, way !== "password"]);
    expect(began.at.query.error).toBe("expired");
  });

  test("ends a session that does not list its ways, if it may have used this one", async () => {
    const unrelated = await enter(way === "password" ? "account" : "password");
    const [began, confirmed] = [await enter(way), await confirm(way, await enter("spare"))];
    await blankColumns();
    await confirm("spare", began);
    await remove[way]();
    expect(await areIn(began, confirmed, unrelated, owner)).toEqual([false, false, true, true]);
  });

  test("wins over a sign-in that is under way", async () => {
    meanwhile(remove[way]);
    expect((await enter(way)).at.query.error).toBe("expired");
    expect(await db().session.count({ where: { userId } })).toBe(1);
  });
});

test.each(["passkey", "password"])("removing a %s wins over a confirmation that is under way", async (way) => {
  const browser = await enter("spare");
  useConfig({ hooks: { ...config.hooks, admit: () => remove[way]().then(() => true) } });
  await confirm(way, browser);
  expect(await areIn(browser, owner)).toEqual([false, true]);
});

test.each([false, true])("removing a passkey ends what it was the second factor of (unlisted: %s)", async (blank) => {
  await turnOnSecondFactor();
  const [browser, waiting] = [await enter("password"), await enter("passkey")];
  await browser.submit({ passkey: await passkey.answer(browser, WAITING), remember: "on" });
  const gone = await browser.copy();
  await gone.post("/sign-out/submit");
  const again = await enter("password");
  await again.submit({ passkey: await passkey.answer(again, WAITING) });
  expect(await areIn(again)).toEqual([true]);
  if (blank) await blankColumns();

  await remove.passkey();
  expect(await areIn(again, await pass(waiting))).toEqual([false, false]);
  expect((await enter("password", gone)).at.page).toBe(WAITING);
});

describe("a session that ends while its request is under way", () => {
  test("links no account", async () => {
    const browser = await enter("passkey");
    useConfig({ hooks: { ...config.hooks, admit: () => remove.passkey().then(() => true) } });
    expect((await browser.link(acme, makePerson())).query.error).toBe("expired");
    expect(await db().account.count({ where: { userId } })).toBe(1);
  });

  test("adds and removes no passkey", async () => {
    const browser = await enter("passkey");
    const { challenge } = await (await browser.post("/security/passkeys/options")).response.json();
    const visit = new Visit(new Headers({ cookie: await browser.jar.getCookieString(browser.at.url.href) }));
    const { user } = await browser.session();
    await remove.passkey();
    const form = { name: "", passkey: new TestPasskey().attest(challenge) };
    expect(await addPasskey(user, form, visit)).toMatchObject({ error: "expired" });
    expect(await removePasskey(user, spare.id, visit)).toMatchObject({ error: "expired" });
  });
});

describe("signing out other browsers", () => {
  const signOutOthers = () => owner.post("/security/browsers/sign-out");
  beforeEach(turnOnSecondFactor);

  test("ends paused attempts, even one that is finishing", async () => {
    const waiting = await enter("account");
    await signOutOthers();
    expect(await areIn(await pass(waiting))).toEqual([false]);

    const finishing = await enter("account");
    meanwhile(signOutOthers);
    expect(await areIn(await pass(finishing, { remember: "on" }))).toEqual([false]);
    expect(await db().rememberedBrowser.count({ where: { userId } })).toBe(0);
  });

  test("wins over a remembered browser that is signing in", async () => {
    const browser = await pass(await enter("account"), { remember: "on" });
    meanwhile(signOutOthers);
    expect(await areIn(await enter("account", browser))).toEqual([false]);
  });
});

describe("a remembered browser", () => {
  const remembered = async (way) => pass(await enter(way), { remember: "on" });
  const skips = async (browser) => (await enter("spare", browser)).at.page !== WAITING;
  const order = () => ({ userId, actor: "cli" });
  async function signOutPasskeys() {
    const { id } = await db().session.findFirstOrThrow({ where: { userId, provider: "passkey" } });
    await owner.post("/security/browsers/sign-out", { sessionId: id });
  }
  const changePassword = () =>
    owner.post("/security/password/set", { current: PASSWORD, password: NEW_PASSWORD, endOthers: "on" });
  beforeEach(turnOnSecondFactor);

  test.each([
    ["it is signed out from another", signOutPasskeys, true],
    ["all others are signed out", () => owner.post("/security/browsers/sign-out"), true],
    ["a change of password signs it out", changePassword, true],
    ["its way in is removed", remove.passkey, true],
    ["an administrator signs it out", () => signOutUser(order()), false],
    ["its user is locked", () => lockUser(order()).then(() => unlockUser(order())), false],
  ])("is forgotten when %s", async (_when, action, ownerStays) => {
    await pass(await confirm("account", owner), { remember: "on" });
    const browser = await remembered("passkey");
    await action();
    expect([await skips(browser), await skips(owner)]).toEqual([false, ownerStays]);
  });

  test("is forgotten with a later session too, and another browser is not", async () => {
    const [browser, other] = [await remembered("account"), await remembered("account")];
    for (const each of [browser, other]) await each.post("/sign-out/submit");
    await enter("passkey", browser);
    await signOutPasskeys();
    expect([await skips(browser), await skips(other)]).toEqual([false, true]);
  });

  test("is forgotten even if its session does not name it", async () => {
    await pass(await confirm("account", owner), { remember: "on" });
    const browser = await remembered("passkey");
    await blankColumns();
    const later = await remembered("account");
    await signOutPasskeys();
    expect([await skips(browser), await skips(later), await skips(owner)]).toEqual([false, true, true]);
  });
});
