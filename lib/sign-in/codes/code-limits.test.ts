import { beforeEach, expect, test } from "vitest";
import { mailboxOf } from "@/lib/http/limits/mailbox";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox } from "@/lib/testing/world";
import { createPasswordUser, newAddress, PASSWORD, resetUpToPassword } from "@/tools/testing/passwords";

const inbox = useInbox();
beforeEach(() => db().rateLimit.deleteMany());

const askReset = (email, browser = new TestBrowser()) => browser.post("/forgot-password/submit", { email });
const signUp = (email, browser = new TestBrowser()) =>
  browser.post("/sign-up/submit", { name: "Ines Marlow", email, password: PASSWORD });
const setCount = (limit, points) =>
  db().rateLimit.updateMany({ where: { key: { startsWith: limit } }, data: { points } });

test.each([
  ["Ines+a+b@Example.com", "ines@example.com"],
  ["i.n.es+shop@googlemail.com", "ines@gmail.com"],
  ["ines@bücher.example", "ines@xn--bcher-kva.example"],
  ["i.nes@example.com", "i.nes@example.com"],
])("%s is the mailbox %s", (email, mailbox) => {
  expect(mailboxOf(email)).toBe(mailbox);
});

test("one mailbox gets 10 mails an hour, however it is spelled", async () => {
  const spellings = Array.from({ length: 24 }, (_, n) => `victim+${n}@example.test`);
  const landings = await Promise.all(spellings.map((email) => askReset(email)));
  expect(landings.filter(({ query }) => query.error === "too_many_tries")).toHaveLength(14);
  expect((await Promise.all(spellings.map(inbox.mails))).flat()).toHaveLength(10);
});

test("resets mail 30 addresses with no user an hour, and past that they look the same and still reach users", async () => {
  const [last, dropped, { email }] = [newAddress(), newAddress(), await createPasswordUser()];
  await askReset(newAddress());
  await setCount("reset-mails-no-user", 29);
  await askReset(last);

  for (const address of [dropped, email]) {
    const browser = new TestBrowser();
    const { page, query } = await askReset(address, browser);
    expect([page, Object.keys(query)]).toEqual(["/sign-in/code", ["attempt"]]);
    expect((await browser.submit({ code: "00000000" })).query.error).toBe("wrong_code");
  }
  expect((await Promise.all([last, dropped, email].map(inbox.mails))).map(({ length }) => length)).toEqual([1, 0, 1]);
});

test("sign-ups are checked from 150 unanswered mails an hour, for taken and free addresses alike, and resets go on", async () => {
  const [answered, { email }, browser] = [newAddress(), await createPasswordUser(), new TestBrowser()];
  await signUp(answered, browser);
  await setCount("code-mails-unanswered", 150);
  await browser.submit({ code: await inbox.nextCode(answered) });
  expect((await signUp(email)).page).toBe("/sign-in/code");
  await inbox.nextMail(email);

  for (const address of [newAddress(), email]) expect((await signUp(address)).page).toBe("/sign-in/check");
  expect((await resetUpToPassword(email, inbox)).at.page).toBe("/sign-in/password");
});

test("the owner sets the caps in the configuration", async () => {
  useConfig({ mailLimits: { perHour: 400, resetsWithoutUser: 1 } });
  const addresses = [newAddress(), newAddress(), newAddress()];
  await signUp(newAddress());
  await setCount("code-mails-unanswered", 200);
  await signUp(addresses[0]);
  await askReset(addresses[1]);
  await askReset(addresses[2]);
  expect((await Promise.all(addresses.map(inbox.mails))).map(({ length }) => length)).toEqual([1, 1, 0]);
});

test("guesses that a limit refuses add nothing to the user's activity", async () => {
  const { id, email } = await createPasswordUser();
  for (let attempt = 0; attempt < 5; attempt++) {
    const browser = new TestBrowser();
    await askReset(email, browser);
    for (let guess = 0; guess < 6; guess++) await browser.submit({ code: "wrong" });
  }
  expect(await db().auditEvent.count({ where: { userId: id } })).toBe(15);
});
