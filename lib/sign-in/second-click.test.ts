import { describe, expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { loadSession } from "@/lib/sessions/read";
import { offeredKey } from "@/lib/sign-in/second-factor/authenticator-app";
import { readNewCodes } from "@/lib/sign-in/second-factor/new-codes";
import { TestBrowser } from "@/lib/testing/browser-session";
import { giveAuthenticator, totpCode } from "@/lib/testing/factors";
import { useInbox } from "@/lib/testing/world";
import { ageSessions, clickTwice, fromPage, visitOf } from "@/tools/testing/forms";
import { createPasswordUser, NEW_PASSWORD, newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";

const inbox = useInbox();

const signedIn = async () => tryPassword((await createPasswordUser()).email);

async function keyOf(browser) {
  const visit = await visitOf(browser);
  return offeredKey((await loadSession(visit)).user, visit).base32;
}

describe.each([{ atOnce: false }, { atOnce: true }])("with the first answer dropped (at once: $atOnce)", (timing) => {
  test("a mailed code signs the new user in", async () => {
    const [browser, email] = [new TestBrowser(), newAddress()];
    const { query } = await browser.post("/sign-up/submit", { name: "Omar Vale", email, password: PASSWORD });
    const fields = { attempt: query.attempt, code: await inbox.nextCode(email) };
    await clickTwice(browser, "/sign-in/code/submit", fields, timing);
    expect(await browser.session()).toMatchObject({ user: { email } });
  });

  test("Turn on shows the recovery codes", async () => {
    const browser = await signedIn();
    await clickTwice(browser, "/security/authenticator/turn-on", { code: totpCode(await keyOf(browser)) }, timing);
    const visit = await visitOf(browser);
    expect(browser.at.page).toBe("/security/recovery-codes");
    expect(readNewCodes(visit, (await loadSession(visit)).id)).toHaveLength(10);
  });

  test("a recovery code gives a session", async () => {
    const { id, email } = await createPasswordUser();
    await giveAuthenticator(id, ["ABCDE-FGHJK"]);
    const browser = await tryPassword(email);
    const fields = { attempt: browser.at.query.attempt, code: "ABCDE-FGHJK" };
    await clickTwice(browser, "/sign-in/second-factor/submit", fields, timing);
    expect(await browser.userId()).toBe(id);
  });

  test("Change password says that it is changed", async () => {
    const fields = { current: PASSWORD, password: NEW_PASSWORD };
    const { second } = await clickTwice(await signedIn(), "/security/password/set", fields, timing);
    expect(second.query).toEqual({ notice: "password_changed" });
  });

  test("/confirm leaves the user signed in", async () => {
    const browser = await signedIn();
    const userId = await browser.userId();
    await clickTwice(browser, "/confirm/start", { password: PASSWORD, returnTo: "/security" }, timing);
    expect([browser.at.page, await browser.userId()]).toEqual(["/security", userId]);
  });
});

test("the same sign-in form after signing out is a new sign-in", async () => {
  const { id, email } = await createPasswordUser();
  const [browser, form] = [new TestBrowser(), fromPage({ email, password: PASSWORD })];
  await browser.post("/sign-in/start", form);
  await browser.post("/sign-out/submit");
  await browser.post("/sign-in/start", form);
  expect(await browser.userId()).toBe(id);
  expect(await db().session.count({ where: { userId: id } })).toBe(1);
});

test("a scanned authenticator key survives /confirm, and is offered only until it is in use", async () => {
  const browser = await signedIn();
  const scanned = await keyOf(browser);
  await ageSessions(await browser.userId());
  const turnOn = () => browser.post("/security/authenticator/turn-on", fromPage({ code: totpCode(scanned) }));
  const { query } = await turnOn();
  const back = await browser.post("/confirm/start", { password: PASSWORD, returnTo: query.returnTo });
  expect([back.page, back.query]).toEqual(["/security/authenticator", { notice: "send_again" }]);

  expect((await turnOn()).page).toBe("/security/recovery-codes");
  expect(await keyOf(browser)).not.toBe(scanned);
});
