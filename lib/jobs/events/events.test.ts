import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { Visit } from "@/lib/http/visit";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { findProvider } from "@/lib/providers/registry";
import { setClaim } from "@/lib/sessions/claims/app-claims";
import { loadSessionByToken } from "@/lib/sessions/load";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { rereadUserinfo } from "@/lib/tokens/reread";
import { changeClaim } from "@/lib/users/administer";
import { confirmEmailChange, requestEmailChange } from "@/lib/users/change-email";
import { deleteUser } from "@/lib/users/delete";
import { signInForGrant } from "@/tools/testing/grants";
import { newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";

const inbox = useInbox();
const names = "userCreated userDeleted emailChanged signedIn accountLinked accountUnlinked claimsChanged".split(" ");
const seen = [];

/** The events since the last call. */
const delivered = () => finishBackgroundWork().then(() => seen.splice(0));

beforeEach(async () => {
  await delivered();
  useConfig({ events: Object.fromEntries(names.map((name) => [name, (event) => seen.push({ name, ...event })])) });
});

test("a sign-up with a provider, and a sign-in that changes nothing", async () => {
  const acme = await useStandIn();
  const { person, userId, accountId } = await signInForGrant(acme);
  const user = { id: userId, email: person.email, image: person.picture };
  const events = await delivered();
  expect(events).toMatchObject([
    { name: "userCreated", user, provider: "acme", signUpFields: {}, at: expect.any(Date) },
    { name: "accountLinked", user, account: { id: accountId, providerAccountId: person.sub }, isNewUser: true },
    { name: "signedIn", user, provider: "acme", isNewUser: true },
  ]);
  expect(new Set(events.map(({ id }) => id)).size).toBe(3);
  expect(Object.keys(events[1].account)).toEqual(["id", "provider", "providerAccountId"]);

  await signedInBrowser(acme, person);
  expect(await delivered()).toMatchObject([{ name: "signedIn", isNewUser: false }]);
  const body = JSON.stringify({ provider: "acme", idToken: await acme.mintIdToken(person) });
  await new TestBrowser().fetch("/api/v1/token", { method: "POST", body });
  expect(await delivered()).toMatchObject([{ name: "signedIn", user }]);
  expect(await db().delivery.count()).toBe(0);
});

test("a sign-up with a password counts once its code is given, and a wrong password never", async () => {
  const [browser, email] = [new TestBrowser(), newAddress()];
  await browser.post("/sign-up/submit", { name: "Ines Marlow", email, password: PASSWORD });
  expect(await delivered()).toEqual([]);
  await browser.submit({ code: await inbox.nextCode(email) });
  await tryPassword(email, "not the password");
  expect(await delivered()).toMatchObject([
    { name: "userCreated", user: { email }, provider: "password" },
    { name: "signedIn", provider: "password" },
  ]);
});

test("linking and unlinking bring and take an account's claims", async () => {
  const [acme, other] = [await useStandIn(), await useStandIn("other")];
  const { browser, userId } = await signInForGrant(acme);
  await delivered();
  await browser.link(other, makePerson({ name: "M. Holt" }));
  const linked = await delivered();
  expect(linked).toMatchObject([
    { name: "accountLinked", user: { id: userId }, account: { provider: "other" }, isNewUser: false },
    { name: "claimsChanged", claims: { "urn:other:name": "M. Holt" } },
  ]);
  await browser.post("/link-account/unlink", { accountId: linked[0].account.id });
  expect(await delivered()).toMatchObject([
    { name: "accountUnlinked", account: linked[0].account },
    { name: "claimsChanged", claims: { "urn:other:name": null } },
  ]);
});

test("a provider's claims count only if a value changes, at a sign-in or in the background", async () => {
  const acme = await useStandIn("acme", {}, { CLAIMS: "team,desk" });
  const grant = await signInForGrant(acme, makePerson({ team: "red", desk: 4 }));
  await delivered();
  const person = { ...grant.person, team: "blue", desk: undefined };
  await signedInBrowser(acme, person);
  const [changed] = await delivered();
  expect(changed.claims).toEqual({ "urn:acme:team": "blue", "urn:acme:desk": null });

  const { accessToken } = await grant.workingToken();
  const reread = async () => rereadUserinfo(findProvider("acme"), await grant.row(), accessToken);
  await reread();
  expect(await delivered()).toEqual([]);
  await db().accountClaim.updateMany({ where: { name: "urn:acme:team" }, data: { value: "green" } });
  await reread();
  expect((await delivered()).map(({ claims }) => claims)).toEqual([{ "urn:acme:team": "blue" }]);
});

test("the app's claims count only if a value changes", async () => {
  const { user } = await makeUpSession();
  for (const value of [null, { a: 1, b: 2 }, { b: 2, a: 1 }, "pro", "pro"]) await setClaim(user.id, "plan", value);
  await changeClaim({ userId: user.id, actor: "cli" }, "plan", null);
  expect((await delivered()).map(({ claims }) => claims.plan)).toEqual([{ a: 1, b: 2 }, "pro", null]);
});

test("a change of email address gives the old one and the new", async () => {
  const { user, cookie } = await makeUpSession();
  const [signedIn, email] = [await loadSessionByToken(cookie.value), newAddress()];
  await requestEmailChange(signedIn, email);
  await confirmEmailChange(signedIn, { code: await inbox.nextCode(email), endOthers: false }, new Visit(new Headers()));
  expect(await delivered()).toMatchObject([{ name: "emailChanged", user: { email }, previousEmail: user.email }]);
});

test("userDeleted carries what went with the user", async () => {
  const { userId, person, accountId } = await signInForGrant(await useStandIn());
  await setClaim(userId, "customer", "cus_1");
  await delivered();
  await deleteUser(userId, { actor: "cli" });
  expect(await delivered()).toMatchObject([
    {
      name: "userDeleted",
      user: { email: person.email },
      accounts: [{ id: accountId }],
      claims: { customer: "cus_1" },
    },
  ]);
});

test("beforeDeleteUser refuses with false, no answer, an error's name or a throw, and nothing is deleted", async () => {
  const { user } = await makeUpSession();
  const answers = [
    () => false,
    () => {},
    () => "no such text",
    () => "last_admin",
    () => Promise.reject(new Error("Down.")),
    () => true,
  ];
  const asked = [];
  useConfig({ hooks: { beforeDeleteUser: ({ user }) => asked.push(user) && answers.shift()?.() } });
  for (const error of ["deletion_refused", "deletion_refused", "deletion_refused", "last_admin"]) {
    expect(await deleteUser(user.id, {})).toMatchObject({ error });
  }
  await expect(deleteUser(user.id, {})).rejects.toThrow("Down.");
  expect(asked[0]).toEqual({ id: user.id, name: user.name, email: user.email });
  expect(await delivered()).toEqual([]);
  expect(await deleteUser(user.id, {})).toEqual({ ok: true });
});
