import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/generic";
import { db } from "@/lib/platform/db/client";
import { hashPassword } from "@/lib/sign-in/passwords/password-hash";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useInbox, useSettings, useStandIn } from "@/lib/testing/world";

const inbox = useInbox();
let acme, other, ines, browser, userId;
beforeEach(async () => {
  acme = await useStandIn("acme", {}, { CLAIMS: "mood:session" });
  other = await useStandIn("other");
  ines = makePerson({ mood: "calm" });
  browser = await signedInBrowser(acme, ines);
  userId = await browser.userId();
});

const accounts = () => db().account.findMany({ where: { userId }, orderBy: { createdAt: "asc" } });
const linked = async () => (await accounts()).map(({ provider }) => provider);
const unlink = (from, { id }) => from.post("/link-account/unlink", { accountId: id });

test("a linked account adds its claims, signs the same user in, and is announced by mail", async () => {
  const person = makePerson();
  expect((await browser.link(other, person)).query).toEqual({ notice: "linked", provider: "other" });
  expect(other.requests("authorize")[0].query.prompt).toMatch(/select_account|login/);
  expect(await browser.session()).toMatchObject({ provider: "acme", claims: { "urn:other:email": person.email } });
  expect(await (await signedInBrowser(other, person)).userId()).toBe(userId);
  expect((await inbox.nextMail(ines.email)).text).toContain(person.preferred_username);
});

test("the same subject at another provider, or in other letters, is another user", async () => {
  expect(await (await signedInBrowser(other, makePerson({ sub: ines.sub }))).userId()).not.toBe(userId);
  const [lower, upper] = [
    await signedInBrowser(acme, makePerson({ sub: "ab" })),
    await signedInBrowser(acme, makePerson({ sub: "AB" })),
  ];
  expect(await lower.userId()).not.toBe(await upper.userId());
});

test("a plain sign-in never links to whoever is signed in", async () => {
  await browser.signIn(other, makePerson());
  expect(await browser.userId()).not.toBe(userId);
  expect(await linked()).toEqual(["acme"]);
});

test("a vouched address that a user has, in any letter case, links only after its code", async () => {
  const twin = makePerson({ email: ines.email.toUpperCase() });
  const newcomer = new TestBrowser();
  expect((await newcomer.through(other, twin)).page).toBe("/sign-in/code");
  expect(await linked()).toEqual(["acme"]);

  const mail = await inbox.nextMail(ines.email);
  expect(mail.text).toContain(twin.preferred_username);
  expect(mail.text).not.toMatch(/https?:/);
  await newcomer.submit({ code: mail.subject.match(/\d{8}/)[0] });
  expect(await newcomer.userId()).toBe(userId);
});

test("AUTO_LINK skips the code for its own domains alone, and only where the address is vouched for", async () => {
  useSettings({ AUTH_OTHER_AUTO_LINK: "ample.com" });
  expect((await new TestBrowser().through(other, makePerson({ email: ines.email }))).page).toBe("/sign-in/code");
  useSettings({ AUTH_OTHER_AUTO_LINK: "Example.com" });
  const unvouched = makePerson({ email: ines.email, email_verified: false });
  expect((await new TestBrowser().through(other, unvouched)).page).toBe("/sign-in/welcome");
  expect(await (await signedInBrowser(other, makePerson({ email: ines.email }))).userId()).toBe(userId);
});

test("an unvouched address that a user has gets the usual page, and a mail with no code", async () => {
  const newcomer = new TestBrowser();
  const { page, query } = await newcomer.signIn(other, makePerson({ email: ines.email, email_verified: "false" }));
  expect([page, Object.keys(query)]).toEqual(["/sign-in/code", ["attempt"]]);
  const { subject, text } = await inbox.nextMail(ines.email);
  expect(subject + text).not.toMatch(/\d{8}/);
  expect((await newcomer.submit({ code: "12345678" })).query.error).toBe("wrong_code");
  expect(await linked()).toEqual(["acme"]);
});

test("'I already have an account' links after a sign-in and a confirmation", async () => {
  const newcomer = new TestBrowser();
  const { attempt } = (await newcomer.through(other, makePerson(), { returnTo: "/profile" })).query;
  const asked = await newcomer.post("/sign-in/link/submit", { attempt });
  expect(asked.page).toBe("/sign-in");

  expect((await newcomer.through(acme, ines, { returnTo: asked.query.returnTo })).page).toBe("/sign-in/link");
  expect(await linked()).toEqual(["acme"]);
  expect((await browser.post("/sign-in/link/submit", { attempt })).query.error).toBe("expired");
  expect(await newcomer.submit()).toMatchObject({ page: "/profile", query: { notice: "linked", provider: "other" } });
  expect(await linked()).toEqual(["acme", "other"]);
});

test("a link never moves an account that another user has", async () => {
  const omar = makePerson();
  await signedInBrowser(other, omar);
  expect(await browser.link(other, omar)).toMatchObject({
    page: "/link-account",
    query: { error: "linked_elsewhere" },
  });
  expect(await linked()).toEqual(["acme"]);
});

test.each([
  ["signed out", () => browser.post("/sign-out/submit")],
  ["signed in as someone else", () => browser.signIn(acme, makePerson())],
  ["signed in anew", () => browser.signIn(acme, ines)],
])("a link does not finish once the browser has %s", async (_, meanwhile) => {
  const person = makePerson();
  const atProvider = await browser.post("/link-account/link", { provider: "other" });
  await meanwhile();
  expect((await browser.approve(other, person, atProvider)).query.error).toBe("expired");
  expect(await db().account.count({ where: { providerAccountId: person.sub } })).toBe(0);
});

test("unlinking ends the account's claims and its other sessions, but not this one", async () => {
  await browser.link(other, makePerson({ picture: "https://images.example/other.png" }));
  const elsewhere = await signedInBrowser(acme, ines);
  expect((await unlink(browser, (await accounts())[0])).query.notice).toBe("unlinked");

  const { claims, user } = await browser.session();
  expect(Object.keys(claims).filter((name) => name.startsWith("urn:acme:"))).toEqual([]);
  expect(user.image).toBe("https://images.example/other.png");
  expect(await elsewhere.session()).toBeNull();
});

test("the last way to sign in stays, even when both of two are unlinked at once", async () => {
  expect((await unlink(browser, (await accounts())[0])).query.error).toBe("last_way_in");
  await browser.link(other, makePerson());
  await Promise.all((await accounts()).map((account) => unlink(browser, account)));
  expect(await linked()).toHaveLength(1);
});

test("with a password, the only provider can be unlinked", async () => {
  await db().password.create({ data: { userId, hash: await hashPassword("a long and quiet harbour") } });
  await unlink(browser, (await accounts())[0]);
  expect(await linked()).toEqual([]);
});

test("a connect-only provider can be linked, but is no way in", async () => {
  const person = makePerson();
  const begun = new TestBrowser();
  await begun.post("/sign-in/start", { provider: "other" });
  useSettings({ AUTH_OTHER_CONNECT_ONLY: "true" });
  expect((await browser.link(other, person)).query.notice).toBe("linked");
  expect((await new TestBrowser().through(other, person)).query.error).toBe("connect_only");
  expect((await begun.approve(other, person)).query.error).toBe("connect_only");
  expect((await unlink(browser, (await accounts())[0])).query.error).toBe("last_way_in");
});

test("nobody unlinks another user's account", async () => {
  await browser.link(other, makePerson());
  const omar = await signedInBrowser(acme, makePerson());
  expect((await unlink(omar, (await accounts())[1])).query.error).toBe("wrong_account");
  expect(await linked()).toEqual(["acme", "other"]);
});

test("an account is refused once its provider's settings name another issuer", async () => {
  useSettings({ AUTH_ACME_ISSUER: other.url });
  await browser.post("/sign-out/submit");
  await browser.post("/sign-in/start", { provider: "acme" });
  expect((await browser.approve(other, ines)).query.error).toBe("issuer_changed");
});
