import { describe, expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { makeAspNetHash } from "@/tools/testing/aspnet-hash";
import { createPasswordUser, NEW_PASSWORD, newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { savePassword } from "./password";
import { hashPassword } from "./password-hash";

const errorOf = async (...form: Parameters<typeof tryPassword>) => (await tryPassword(...form)).at.query.error;
const guessAtOnce = (times: number, email: string) =>
  Promise.all(Array.from({ length: times }, (_, n) => errorOf(email, `wrong guess ${n}`)));
const checkedGuesses = (userId: string) => db().auditEvent.count({ where: { userId, type: "sign_in_refused" } });
const storedHash = async (userId: string) => (await db().password.findUniqueOrThrow({ where: { userId } })).hash;
const importedHash = (password: string) => ({ create: { hash: `aspnet:${makeAspNetHash(password)}` } });

test("the right password signs in, with the address in any letter case", async () => {
  const { id, email } = await createPasswordUser();
  const browser = await tryPassword(` ${email.toUpperCase()} `);
  expect(await browser.session()).toMatchObject({ user: { id }, provider: "password" });
});

test("a wrong password, an unknown address and a user without a password get one answer, no sooner than 250 ms", async () => {
  const known = await createPasswordUser();
  const without = await createPasswordUser({ password: undefined });
  for (const email of [known.email, without.email, newAddress()]) {
    const start = performance.now();
    const browser = await tryPassword(email, `${PASSWORD} `);
    expect(performance.now() - start).toBeGreaterThan(245);
    expect(browser.at).toMatchObject({ page: "/sign-in", query: { error: "wrong_password" } });
    expect(await browser.session()).toBeNull();
  }
});

test("with passwords turned off, the right one is refused", async () => {
  useConfig({ passwords: false });
  expect(await errorOf((await createPasswordUser()).email)).toBe("passwords_off");
});

test("a password that is replaced while it is being checked gives no session", async () => {
  const { id, email } = await createPasswordUser();
  const hash = await hashPassword(NEW_PASSWORD);
  const admit = () =>
    db()
      .$transaction((tx) => savePassword(tx, id, hash))
      .then(() => true);
  useConfig({ hooks: { admit } });
  expect(await errorOf(email)).toBe("expired");
  expect(await db().session.count({ where: { userId: id } })).toBe(0);
});

describe("an imported user", () => {
  test("signs in by user name, and the hash becomes Argon2id at the first success", async () => {
    const typed = "Cafe\u0301-1";
    const { id } = await createPasswordUser({ email: null, userName: "omar", password: importedHash(typed) });
    expect(await errorOf("omar", "Cafe-1")).toBe("wrong_password");
    expect(await storedHash(id)).toMatch(/^aspnet:/);

    expect(await (await tryPassword("Omar", typed)).userId()).toBe(id);
    expect(await storedHash(id)).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
    expect(await (await tryPassword("omar", typed)).userId()).toBe(id);
  });

  test("whose name is another's proven address does not shadow that user", async () => {
    const email = newAddress();
    await createPasswordUser({ email: null, userName: email, password: importedHash("old") });
    const owner = await createPasswordUser({ email });
    expect(await (await tryPassword(email)).userId()).toBe(owner.id);
  });

  test("whose name is another's address cannot clear the wrong passwords counted for it", async () => {
    const email = newAddress();
    await createPasswordUser({ email: null, userName: email });
    const imported = await tryPassword(email);
    const owner = await createPasswordUser({ email });
    await guessAtOnce(4, email);
    const { query } = await imported.post("/security/password/set", { current: PASSWORD, password: NEW_PASSWORD });
    expect(query.notice).toBe("password_changed");
    await guessAtOnce(4, email);
    expect(await checkedGuesses(owner.id)).toBe(5);
  });

  test("has one count of wrong passwords for name and address together", async () => {
    const { id, email } = await createPasswordUser({ userName: "tova" });
    await Promise.all([guessAtOnce(5, email), guessAtOnce(5, "tova")]);
    expect(await checkedGuesses(id)).toBe(5);
  });
});

describe("wrong passwords", () => {
  test("100 at once get five tries, even with request limits off, and then the right one is refused too", async () => {
    useSettings({ AUTH_RATE_LIMIT: "off" });
    const { id, email } = await createPasswordUser();
    const errors = await guessAtOnce(100, email);
    expect(await checkedGuesses(id)).toBe(5);
    expect(errors.filter((error) => error === "passwords_paused")).toHaveLength(96);
    expect(await errorOf(email)).toBe("passwords_paused");

    await db().streak.updateMany({ data: { pausedUntil: new Date(0) } });
    expect(await (await tryPassword(email)).userId()).toBe(id);
  });

  test("pause an unknown address just as a known one", async () => {
    const [known, unknown] = await Promise.all([
      guessAtOnce(7, (await createPasswordUser()).email),
      guessAtOnce(7, newAddress()),
    ]);
    expect(unknown.sort()).toEqual(known.sort());
    expect(unknown).toContain("passwords_paused");
  });

  test("pause only passwords: a provider still signs the user in", async () => {
    const standIn = await useStandIn();
    const browser = await signedInBrowser(standIn);
    const userId = await browser.userId();
    await db().password.create({ data: { userId, hash: await hashPassword(PASSWORD) } });
    await guessAtOnce(20, String(standIn.person.email));
    expect(await errorOf(String(standIn.person.email))).toBe("passwords_paused");
    expect(await browser.userId()).toBe(userId);
    expect(await (await signedInBrowser(standIn)).userId()).toBe(userId);
  });

  test("are forgotten after the right one, even as the fifth try", async () => {
    const { email } = await createPasswordUser();
    await guessAtOnce(4, email);
    expect(await errorOf(email)).toBeUndefined();
    expect(await guessAtOnce(4, email)).toEqual(Array(4).fill("wrong_password"));
  });

  test("are limited by client IP across addresses, and right ones do not count", async () => {
    useSettings({ CLIENT_IP_HEADER: "x-real-ip", AUTH_RATE_LIMIT: "off" });
    const { email } = await createPasswordUser();
    const from = (ip: string) => ({ "x-real-ip": ip });
    expect(await errorOf(email, PASSWORD, from("2001:db8::1"))).toBeUndefined();
    const errors = await Promise.all(
      Array.from({ length: 50 }, (_, n) => errorOf(`nobody-${n % 2}@example.com`, "wrong", from(`2001:db8::${n}`))),
    );
    expect(errors).not.toContain("too_many_tries");
    expect(await errorOf(email, PASSWORD, from("2001:db8::ff"))).toBe("too_many_tries");
    expect(await errorOf(email, PASSWORD, from("2001:db8:1::1"))).toBeUndefined();
  });

  test("are all that the limit by IP keeps of a rush from one office", async () => {
    useSettings({ CLIENT_IP_HEADER: "x-real-ip" });
    const office = { "x-real-ip": "192.0.2.40" };
    const users = await Promise.all(Array.from({ length: 25 }, () => createPasswordUser()));
    const rush = [users, users, users, users].flat().map(({ email }) => errorOf(email, PASSWORD, office));
    expect(await Promise.all(rush)).toContain("too_many_tries");
    expect(await errorOf(users[0].email, PASSWORD, office)).toBeUndefined();
  });

  test("leave neither the password nor the typed name in the audit log", async () => {
    await new TestBrowser().post("/sign-in/start", { email: "typed-in-the-wrong-field", password: NEW_PASSWORD });
    const events = await db().auditEvent.findMany({ omit: { id: true }, orderBy: { id: "asc" } });
    expect(events.at(-1)).toMatchObject({ type: "sign_in_refused", method: "password" });
    expect(JSON.stringify(events)).not.toMatch(/typed-in|gravel/);
  });
});
