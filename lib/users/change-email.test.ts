import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { useInbox } from "@/lib/testing/world";
import { createPasswordUser, newAddress, tryPassword } from "@/tools/testing/passwords";

const inbox = useInbox();

async function pendingChange(email = newAddress()) {
  const user = await createPasswordUser();
  const browser = await tryPassword(user.email);
  const landing = await browser.post("/security/email/request", { email });
  const confirm = async (code: string, more = {}) =>
    (await browser.post("/security/email/confirm", { code, ...more })).query;
  return { user, browser, email, landing, confirm };
}

test("the old address holds until the new one is proven, and then both are told", async () => {
  const { user, browser, email, confirm } = await pendingChange();
  const other = await tryPassword(user.email);
  expect((await other.session())?.user.email).toBe(user.email);

  expect(await confirm(await inbox.nextCode(email), { endOthers: "on" })).toEqual({ notice: "email_changed" });
  expect((await browser.session())?.user.email).toBe(email);
  expect(await other.session()).toBeNull();
  for (const told of [user.email, email]) expect((await inbox.nextMail(told)).text).toContain(`is now ${email}`);
  expect(await (await tryPassword(email)).userId()).toBe(user.id);
});

test("a pending change expires, and can be cancelled", async () => {
  const late = await pendingChange();
  await db().$executeRaw`UPDATE ${table("Code")} SET "expiresAt" = "expiresAt" - interval '10 minutes'`;
  const cancelled = await pendingChange();
  await cancelled.browser.post("/security/email/cancel");
  for (const { confirm, email } of [late, cancelled]) {
    expect((await confirm(await inbox.nextCode(email))).error).toBe("expired");
  }
});

test("the code fails in the user's other browser, and for an address entered after it was sent", async () => {
  const { user, browser, email, confirm } = await pendingChange();
  const code = await inbox.nextCode(email);
  const other = await tryPassword(user.email);
  await other.post("/security/email/request", { email });
  expect((await other.post("/security/email/confirm", { code })).query.error).toBe("wrong_code");
  await browser.post("/security/email/request", { email: newAddress() });
  expect((await confirm(code)).error).toBe("wrong_code");
});

test("another user's address looks like a free one, but its mail has no code", async () => {
  const { email } = await createPasswordUser();
  expect((await pendingChange(email)).landing.url.href).toBe((await pendingChange()).landing.url.href);
  const { subject, text } = await inbox.nextMail(email);
  expect(subject + text).not.toMatch(/\d{8}/);
});

test("an address that someone else has proven meanwhile is refused", async () => {
  const { user, browser, email, confirm } = await pendingChange();
  await createPasswordUser({ email });
  expect((await confirm(await inbox.nextCode(email))).error).toBe("email_taken");
  expect((await browser.session())?.user.email).toBe(user.email);
});

test("after five wrong codes the user is told how long to wait", async () => {
  const { email, confirm } = await pendingChange();
  for (let n = 0; n < 5; n++) await confirm("wrong");
  expect(await confirm(await inbox.nextCode(email))).toMatchObject({
    error: "too_many_tries",
    until: expect.any(String),
  });
});

test("an imported user proves their unconfirmed address", async () => {
  const email = newAddress();
  const { id } = await createPasswordUser({ email: null, emailHint: email, userName: "mira" });
  const browser = await tryPassword("mira");
  await browser.post("/security/email/request", { email });
  await browser.post("/security/email/confirm", { code: await inbox.nextCode(email) });
  expect(await db().user.findUnique({ where: { id } })).toMatchObject({ email, emailHint: null, userName: "mira" });
});

test("an old address stops signing in, even if it was the imported user name", async () => {
  const { user, email, confirm } = await pendingChange();
  await db().user.update({ where: { id: user.id }, data: { userName: user.email } });
  await confirm(await inbox.nextCode(email));
  expect((await tryPassword(user.email)).at.query.error).toBe("wrong_password");
});
