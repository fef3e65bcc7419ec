import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useInbox } from "@/lib/testing/world";
import { messages } from "@/lib/texts";
import {
  createPasswordUser,
  NEW_PASSWORD,
  newAddress,
  PASSWORD,
  resetUpToPassword,
  tryPassword,
} from "@/tools/testing/passwords";

const inbox = useInbox();
const signUp = (browser, form) =>
  browser.post("/sign-up/submit", { name: "Ines Marlow", email: newAddress(), password: PASSWORD, ...form });

test("returnTo outlasts an attempt that is gone", async () => {
  const browser = new TestBrowser();
  const { returnTo } = (await signUp(browser, { returnTo: "/notes?tab=2" })).query;
  await db().attempt.deleteMany();
  expect(await browser.submit({ code: "12345678", returnTo })).toMatchObject({
    page: "/sign-in",
    query: { error: "expired", returnTo: "/notes?tab=2" },
  });
});

test.each([
  ["password", { password: NEW_PASSWORD }],
  ["second-factor", { code: "123456", isReset: "on" }],
])("a reset that has expired at its %s says so, even just after a sign-in", async (page, form) => {
  const browser = await tryPassword((await createPasswordUser()).email);
  expect(await browser.post(`/sign-in/${page}/submit`, { attempt: "gone", ...form })).toMatchObject({
    page: "/forgot-password",
    query: { error: "expired" },
  });
});

test("a blank name and a long one are told apart", async () => {
  expect((await signUp(new TestBrowser(), { name: " " })).query.error).toBe("invalid_name");
  expect((await signUp(new TestBrowser(), { name: "n".repeat(101) })).query.error).toBe("name_too_long");
});

test("the current password is not taken as a new one, in a change or in a reset", async () => {
  const { email } = await createPasswordUser();
  const same = { current: PASSWORD, password: PASSWORD };
  expect((await (await tryPassword(email)).post("/security/password/set", same)).query.error).toBe("password_same");
  const resetting = await resetUpToPassword(email, inbox);
  expect((await resetting.submit(same)).query.error).toBe("password_same");
  expect((await resetting.submit({ password: NEW_PASSWORD })).query.notice).toBe("password_reset");
});

test("after five wrong codes no new one is mailed, for an attempt or for a change of address", async () => {
  const [email, next, browser] = [newAddress(), newAddress(), new TestBrowser()];
  const user = await tryPassword((await createPasswordUser()).email);
  await signUp(browser, { email });
  await user.post("/security/email/request", { email: next });
  for (let guess = 0; guess < 5; guess++) {
    await browser.submit({ code: "wrong" });
    await user.post("/security/email/confirm", { code: "wrong" });
  }
  expect((await browser.submit({}, "resend")).query.error).toBe("too_many_codes");
  expect((await user.post("/security/email/request", { email: next })).query.error).toBe("too_many_tries");
  expect([(await inbox.mails(email)).length, (await inbox.mails(next)).length]).toEqual([1, 1]);
});

test("no text puts 'a' or 'an' before a name that it cannot know", () => {
  expect(JSON.stringify(messages).match(/.{20}\ban? \{(app|provider|host|name|role)\}/gi)).toBeNull();
});
