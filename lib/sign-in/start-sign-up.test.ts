import { expect, test } from "vitest";
import { freePort } from "@/lib/dev/ports";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { createPasswordUser, NEW_PASSWORD, newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";

const inbox = useInbox();

async function signUp(form: Record<string, string>, headers = {}) {
  const browser = new TestBrowser(headers);
  await browser.post("/sign-up/submit", { name: "Omar Vale", email: newAddress(), password: PASSWORD, ...form });
  return browser;
}

test("a sign-up makes no user until the code is in, and then signs them in", async () => {
  const email = newAddress();
  const browser = await signUp({ email: email.toUpperCase(), returnTo: "/profile", roles: "Admin" });
  expect(browser.at.page).toBe("/sign-in/code");
  expect(await db().user.count({ where: { email } })).toBe(0);
  expect((await tryPassword(email)).at.query.error).toBe("wrong_password");

  expect((await browser.submit({ code: await inbox.nextCode(email) })).page).toBe("/profile");
  expect(await browser.session()).toMatchObject({ user: { name: "Omar Vale", email, roles: ["Visitor"] } });
  expect(await (await tryPassword(email)).userId()).toBe(await browser.userId());
});

test("an international email address signs up, and its other spelling is taken and resets", async () => {
  const [typed, stored] = ["jo@bücher.example", "jo@xn--bcher-kva.example"];
  const browser = await signUp({ email: typed });
  await browser.submit({ code: await inbox.nextCode(typed) });
  expect((await browser.session())?.user.email).toBe(stored);

  await signUp({ email: stored });
  expect((await inbox.nextMail(typed)).subject).not.toMatch(/\d{4}/);
  await new TestBrowser().post("/forgot-password/submit", { email: typed });
  expect(await inbox.nextCode(typed)).toHaveLength(8);
});

test("a password from someone else's abandoned sign-up never works", async () => {
  const standIn = await useStandIn();
  const email = String(standIn.person.email);
  const squatter = await signUp({ email });
  const code = await inbox.nextCode(email);
  const userId = await (await signedInBrowser(standIn)).userId();

  await squatter.submit({ code });
  expect(await squatter.session()).toBeNull();
  expect((await tryPassword(email)).at.query.error).toBe("wrong_password");
  expect(await db().password.count({ where: { userId } })).toBe(0);
});

test("of two sign-ups for one address, each code works only in its own browser", async () => {
  const email = newAddress();
  const squatter = await signUp({ email, password: NEW_PASSWORD });
  const squattersCode = await inbox.nextCode(email);
  const owner = await signUp({ email });
  const code = await inbox.nextCode(email);

  expect((await owner.submit({ code: squattersCode })).query.error).toBe("wrong_code");
  const stolen = await squatter.post("/sign-in/code/submit", { attempt: owner.at.query.attempt, code });
  expect(stolen.query.error).toBe("expired");
  await owner.submit({ code });
  expect(await (await tryPassword(email)).userId()).toBe(await owner.userId());
});

test("a taken address gets the same page as a free one, and its owner a mail without a code", async () => {
  const { email } = await createPasswordUser();
  for (const browser of [await signUp({}), await signUp({ email, password: NEW_PASSWORD })]) {
    expect([browser.at.page, Object.keys(browser.at.query)]).toEqual(["/sign-in/code", ["attempt"]]);
    expect((await browser.submit({ code: "00000000" })).query.error).toBe("wrong_code");
  }
  const { subject, text } = await inbox.nextMail(email);
  expect(subject).toMatch(/already have/);
  expect(subject + text).not.toMatch(/\d{8}/);
});

test("whoever first proves an imported, unconfirmed address gets a new user, with nothing of the imported one", async () => {
  const email = newAddress();
  const imported = await createPasswordUser({ email: null, emailHint: email, userName: email, roles: ["Editor"] });
  const browser = await signUp({ email, password: NEW_PASSWORD });
  await browser.submit({ code: await inbox.nextCode(email) });
  expect(await browser.userId()).not.toBe(imported.id);
  expect((await browser.session())?.user.roles).toEqual(["Visitor"]);
  expect(await (await tryPassword(email, PASSWORD)).session()).toBeNull();
});

test.each([
  [{ name: " " }, "invalid_name"],
  [{ email: "omar@" }, "invalid_email"],
  [{ password: "short" }, "password_short"],
  [{ name: "Quenby Thistlewood", password: "ThistlewoodQuenby" }, "password_personal"],
])("%j goes back to the form as %s, and keeps the way back", async (form, error) => {
  const { at } = await signUp({ returnTo: "/profile", ...form });
  expect([at.page, at.query]).toEqual(["/sign-up", { error, returnTo: "/profile", ref: expect.any(String) }]);
});

test.each([
  ["passwords_off", () => useConfig({ passwords: false })],
  ["registration_closed", () => useConfig({ openRegistration: false })],
  ["needs_mail", () => useSettings({ SMTP_URL: "" })],
])("a site that offers no sign-up refuses one as %s", async (error, turnOff) => {
  turnOff();
  expect((await signUp({})).at.query.error).toBe(error);
});

test("when the mail cannot be sent, the visitor is told and can ask again", async () => {
  const [email, working] = [newAddress(), process.env.SMTP_URL];
  useSettings({ SMTP_URL: `smtp://127.0.0.1:${await freePort()}` });
  const browser = await signUp({ email });
  expect(browser.at.query.error).toBe("mail_failed");

  useSettings({ SMTP_URL: working });
  await browser.submit({}, "resend");
  await browser.submit({ code: await inbox.nextCode(email) });
  expect((await browser.session())?.user.email).toBe(email);
});

test("sign-ups are limited by client IP", async () => {
  useSettings({ CLIENT_IP_HEADER: "x-real-ip" });
  const errorFrom = async (ip: string) => (await signUp({ password: "" }, { "x-real-ip": ip })).at.query.error;
  for (let n = 0; n < 30; n++) expect(await errorFrom("192.0.2.1")).toBe("password_short");
  expect(await errorFrom("192.0.2.1")).toBe("too_many_tries");
  expect(await errorFrom("192.0.2.2")).toBe("password_short");
});
