import { beforeEach, expect, test } from "vitest";
import { freePort } from "@/lib/dev/ports";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { newAddress } from "@/tools/testing/passwords";

const inbox = useInbox();
let acme;
beforeEach(async () => {
  acme = await useStandIn("acme");
});

const accountsOf = ({ sub }) => db().account.count({ where: { providerAccountId: sub } });

test("a newcomer fills in the welcome form, and is a Visitor with the provider's claims", async () => {
  const person = makePerson();
  const browser = new TestBrowser();
  expect((await browser.through(acme, person, { returnTo: "/profile?tab=1" })).page).toBe("/sign-in/welcome");
  expect(await browser.session()).toBeNull();
  expect(await accountsOf(person)).toBe(0);

  const { url } = await browser.submit({ name: "  Mira  H. ", email: "other@example.com", roles: "Admin" });
  expect(url.pathname + url.search).toBe("/profile?tab=1");
  expect(await browser.session()).toEqual({
    user: { id: expect.any(String), name: "Mira H.", email: person.email, image: person.picture, roles: ["Visitor"] },
    provider: "acme",
    claims: expect.objectContaining({ "urn:acme:given_name": "Mira", "urn:acme:locale": "en-GB" }),
    expires: expect.stringMatching(/^\d{4}-.*Z$/),
  });
});

test("a returning user goes straight on, and keeps the name and address that they have here", async () => {
  const person = makePerson();
  const { user } = await (await signedInBrowser(acme, person)).session();
  const again = new TestBrowser();
  const changed = { ...person, name: "Mira Vale", email: "new@example.com", picture: "https://images.example/2.png" };
  expect((await again.through(acme, changed)).page).toBe("/");
  expect((await again.session()).user).toEqual({ ...user, image: changed.picture });
});

test.each(["", "  ", "\u200b", "x".repeat(101)])(
  "the name %j is refused, and the form can be sent again",
  async (name) => {
    const browser = new TestBrowser();
    await browser.through(acme, makePerson());
    expect(await browser.submit({ name })).toMatchObject({
      page: "/sign-in/welcome",
      query: { error: name.length > 100 ? "name_too_long" : "invalid_name" },
    });
    expect((await browser.submit({ name: "Mira" })).page).toBe("/");
  },
);

test("the owner can skip the form, but only for a complete profile that is vouched for", async () => {
  useConfig({ welcome: { skipWhenComplete: true } });
  expect((await new TestBrowser().through(acme, makePerson())).page).toBe("/");
  expect((await new TestBrowser().through(acme, makePerson({ email_verified: false }))).page).toBe("/sign-in/welcome");
});

test("an address that nobody vouches for is proven by a code before the user exists", async () => {
  const stranger = await useStandIn("stranger", {}, { TRUST_EMAIL: "" });
  const person = makePerson();
  const browser = new TestBrowser();
  expect((await browser.signIn(stranger, person)).page).toBe("/sign-in/code");
  expect(await db().user.count({ where: { email: person.email } })).toBe(0);

  expect((await browser.submit({ code: "00000000" })).query.error).toBe("wrong_code");
  const code = await inbox.nextCode(person.email);
  await browser.submit({ code: ` ${code.slice(0, 4)} ${code.slice(4)} ` });
  expect((await browser.session()).user.email).toBe(person.email);
});

test("two people with no address each give one, and become two users", async () => {
  const ids = [];
  for (const email of ["tova@example.com", "brandt@example.com"]) {
    const browser = new TestBrowser();
    await browser.through(acme, makePerson({ email: undefined }));
    expect((await browser.submit({ name: "Tova", email: "not an address" })).query.error).toBe("invalid_email");
    await browser.submit({ name: "Tova", email });
    await browser.submit({ code: await inbox.nextCode(email) });
    ids.push(await browser.userId());
  }
  expect(new Set(ids).size).toBe(2);
});

test("someone who lost the mail can start again, get a new code or correct the address", async () => {
  const person = makePerson({ email_verified: false });
  await new TestBrowser().signIn(acme, person);
  await inbox.nextCode(person.email);

  const browser = new TestBrowser();
  expect((await browser.signIn(acme, person)).page).toBe("/sign-in/code");
  await inbox.nextCode(person.email);
  expect((await browser.submit({}, "resend")).query.notice).toBe("code_sent");
  const forOldAddress = await inbox.nextCode(person.email);

  await browser.post("/sign-in/welcome/submit", {
    attempt: browser.at.query.attempt,
    name: "Mira",
    email: "right@example.com",
  });
  expect((await browser.submit({ code: forOldAddress })).query.error).toBe("wrong_code");
  await browser.submit({ code: await inbox.nextCode("right@example.com") });
  expect((await browser.session()).user.email).toBe("right@example.com");
});

test("with no mail server, an unvouched newcomer is created without an address", async () => {
  useSettings({ SMTP_URL: "" });
  const browser = await signedInBrowser(acme, makePerson({ email_verified: false }));
  expect((await browser.session()).user.email).toBeNull();
});

test("a mail that cannot be sent is reported, and can be sent again", async () => {
  const working = process.env.SMTP_URL;
  useSettings({ SMTP_URL: `smtp://${new URL(acme.url).host}?greetingTimeout=100` });
  const person = makePerson({ email_verified: false });
  const browser = new TestBrowser();
  expect(await browser.signIn(acme, person)).toMatchObject({ page: "/sign-in/code", query: { error: "mail_failed" } });
  process.env.SMTP_URL = working;
  useSettings({});
  await browser.submit({}, "resend");
  expect((await browser.submit({ code: await inbox.nextCode(person.email) })).page).toBe("/");
});

test("the welcome form, sent again, mails a code only if the last one failed or has expired", async () => {
  const working = process.env.SMTP_URL;
  const [first, email] = [newAddress(), newAddress()];
  const browser = new TestBrowser();
  const { attempt } = (await browser.signIn(acme, makePerson({ email: first, email_verified: false }))).query;
  const welcome = () => browser.post("/sign-in/welcome/submit", { attempt, name: "Ines Marlow", email });

  useSettings({ SMTP_URL: `smtp://127.0.0.1:${await freePort()}` });
  expect((await welcome()).query.error).toBe("mail_failed");
  useSettings({ SMTP_URL: working });
  await welcome();
  await welcome();
  expect(await inbox.mails(email)).toHaveLength(1);

  await db().code.updateMany({ data: { expiresAt: new Date(0) } });
  await welcome();
  expect(await inbox.mails(email)).toHaveLength(2);
});

test.each([false, true])(
  "twenty simultaneous first sign-ins make one user (form skipped: %s)",
  async (skipWhenComplete) => {
    useConfig({ welcome: { skipWhenComplete } });
    const person = makePerson();
    const browsers = await Promise.all(Array.from({ length: 20 }, () => signedInBrowser(acme, person)));
    expect(new Set(await Promise.all(browsers.map((browser) => browser.userId()))).size).toBe(1);
    expect(await db().user.count({ where: { email: person.email } })).toBe(1);
    expect(await accountsOf(person)).toBe(1);
  },
);

test("while registration is closed, only users who exist come in", async () => {
  const person = makePerson();
  await signedInBrowser(acme, person);
  useConfig({ openRegistration: false });
  expect((await new TestBrowser().signIn(acme, makePerson())).query.error).toBe("registration_closed");
  expect((await new TestBrowser().signIn(acme, person)).page).toBe("/");
});

test("a paused attempt is sealed, belongs to its browser and expires", async () => {
  const person = makePerson();
  const browser = new TestBrowser();
  const { attempt } = (await browser.through(acme, person)).query;
  const row = await db().attempt.findUnique({ where: { id: attempt } });
  expect(JSON.stringify(row)).not.toContain(person.sub);

  const form = { attempt, name: "Mira" };
  expect((await new TestBrowser().post("/sign-in/welcome/submit", form)).query.error).toBe("expired");
  await db().attempt.update({ where: { id: attempt }, data: { expiresAt: new Date() } });
  expect((await browser.submit(form)).query.error).toBe("expired");
  expect(await accountsOf(person)).toBe(0);
});
