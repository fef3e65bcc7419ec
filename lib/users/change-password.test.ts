import { expect, test } from "vitest";
import { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { endSessions } from "@/lib/sessions/end";
import { loadSession } from "@/lib/sessions/read";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { createPasswordUser, NEW_PASSWORD, newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { setPassword } from "./change-password";

const inbox = useInbox();
const change = { current: PASSWORD, password: NEW_PASSWORD };

async function providerUser() {
  const standIn = await useStandIn();
  const email = newAddress();
  const browser = await signedInBrowser(standIn, { ...standIn.person, email });
  const userId = await browser.userId();
  return { browser, email, userId, accountId: (await db().account.findFirstOrThrow({ where: { userId } })).id };
}

test.each([
  ["on", null],
  [undefined, expect.anything()],
])("a change mails the owner, and with endOthers=%s ends other sessions or not", async (endOthers, othersSession) => {
  const { id, email } = await createPasswordUser();
  const [browser, other] = [await tryPassword(email), await tryPassword(email)];
  expect((await browser.post("/security/password/set", { ...change, endOthers })).query.notice).toBe(
    "password_changed",
  );
  expect(await browser.userId()).toBe(id);
  expect(await other.session()).toEqual(othersSession);
  expect(await (await tryPassword(email, NEW_PASSWORD)).userId()).toBe(id);
  expect((await inbox.nextMail(email)).subject).toMatch(/password was changed/);
});

test("changing a password takes the current one, and guesses at it count as at sign-in", async () => {
  const { email } = await createPasswordUser();
  const browser = await tryPassword(email);
  for (const current of [undefined, "", "wrong", NEW_PASSWORD]) {
    const { query } = await browser.post("/security/password/set", { ...change, current });
    expect(query.error).toBe("wrong_current_password");
  }
  expect((await tryPassword(email, NEW_PASSWORD)).at.query.error).toBe("passwords_paused");
  // That was another browser's guess, so this one has its own fifth left.
  await browser.post("/security/password/set", { ...change, current: "wrong" });
  expect((await browser.post("/security/password/set", change)).query.error).toBe("passwords_paused");
});

test("a weak new password is refused, and the old one stays", async () => {
  const { id, email } = await createPasswordUser();
  const { query } = await (await tryPassword(email)).post("/security/password/set", { ...change, password: email });
  expect(query.error).toBe("password_personal");
  expect(await (await tryPassword(email)).userId()).toBe(id);
});

test("a change whose session has been ended meanwhile is not stored", async () => {
  const { id, email } = await createPasswordUser();
  const browser = await tryPassword(email);
  const visit = new Visit(new Headers({ cookie: await browser.jar.getCookieString(browser.at.url.href) }));
  const signedIn = await loadSession(visit);
  await endSessions(id);
  expect(signedIn && (await setPassword(signedIn, { ...change, endOthers: true }, visit))).toMatchObject({
    error: "expired",
  });
  expect(await (await tryPassword(email)).userId()).toBe(id);
});

test("a provider's user adds a password and removes it again, and is mailed each time", async () => {
  const { browser, email, userId } = await providerUser();
  expect((await browser.post("/security/password/set", { password: PASSWORD })).query.notice).toBe("password_added");
  expect((await inbox.nextMail(email)).subject).toMatch(/password was added/);
  expect(await (await tryPassword(email)).userId()).toBe(userId);

  expect((await browser.post("/security/password/remove")).query.error).toBe("wrong_current_password");
  expect((await browser.post("/security/password/remove", change)).query.notice).toBe("password_removed");
  expect((await inbox.nextMail(email)).subject).toMatch(/password was removed/);
  expect(await (await tryPassword(email)).session()).toBeNull();
});

test("a password cannot be added without an address, or with passwords off", async () => {
  const { browser, userId } = await providerUser();
  await db().user.update({ where: { id: userId }, data: { email: null } });
  expect((await browser.post("/security/password/set", change)).query.error).toBe("password_needs_address");
  useConfig({ passwords: false });
  expect((await browser.post("/security/password/set", change)).query.error).toBe("passwords_off");
});

test("a password that is the last way in stays", async () => {
  const browser = await tryPassword((await createPasswordUser()).email);
  expect((await browser.post("/security/password/remove", change)).query.error).toBe("last_way_in");
});

test("removing the password and unlinking the provider at once leaves one of them", async () => {
  const { browser, userId, accountId } = await providerUser();
  await browser.post("/security/password/set", { password: PASSWORD });
  await Promise.all([
    browser.post("/security/password/remove", change),
    browser.post("/link-account/unlink", { accountId }),
  ]);
  const where = { userId };
  expect((await db().password.count({ where })) + (await db().account.count({ where }))).toBe(1);
});
