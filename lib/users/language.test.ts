import { expect, test } from "vitest";
import { USER_FIELD } from "@/lib/http/form-fields";
import { absoluteUrl } from "@/lib/http/urls";
import { Visit } from "@/lib/http/visit";
import { notify } from "@/lib/jobs/events/notify";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox } from "@/lib/testing/world";
import { translatorFor } from "@/lib/texts";
import { describeEvent } from "@/lib/users/audit/describe-event";
import { createPasswordUser, newAddress, PASSWORD, tryPassword } from "@/tools/testing/passwords";
import { deleteUser } from "./delete";
import { invite } from "./invitations/invite";

const inbox = useInbox();
const offerAll = () => useConfig({ locales: ["en", "de", "es"] });
const asking = (language) => ({ "accept-language": language });
const localeFor = (language) => new Visit(new Headers(asking(language))).locale;
const choose = (browser, locale, more = {}) => browser.post("/sign-in/language", { locale, ...more });
const storedChoice = async ({ id }) => (await db().user.findUniqueOrThrow({ where: { id } })).locale;

async function barePage(browser) {
  const { response } = await browser.post("/sign-in/language", { locale: "xx" }, { accept: "text/html" });
  expect(response.status).toBe(400);
  return response.text();
}

async function noticeSubject({ email }) {
  await notify(email, "password_changed");
  return (await inbox.nextMail(email)).subject;
}

test("the browser gets the best language on offer, else the first", () => {
  expect(localeFor("de")).toBe("en");
  useConfig({ locales: ["es", "en", "de"] });
  const headers = ["de-AT,en;q=0.8", "fr,en;q=0.5,DE;q=0.7", "de;q=0,en-GB", "fr", "*", "", ";;q=,"];
  expect(headers.map(localeFor)).toEqual(["de", "de", "en", "es", "es", "es", "es"]);
});

test("a stranger's choice outranks their browser, on a route's error page and in a code's mail", async () => {
  offerAll();
  const browser = new TestBrowser(asking("de"));
  expect(await barePage(browser)).toMatch(/<html lang="de">.*Zur Startseite/s);
  expect((await choose(browser, "es", { returnTo: "/sign-up" })).page).toBe("/sign-up");
  expect(await barePage(browser)).toContain('<html lang="es">');

  const email = newAddress();
  await browser.post("/sign-up/submit", { name: "Omar Vale", email, password: PASSWORD });
  expect((await inbox.nextMail(email)).subject).toContain("es tu código");
});

test("a user's code is in their language, whoever asks for it", async () => {
  offerAll();
  const { email } = await createPasswordUser({ locale: "de" });
  await new TestBrowser(asking("es")).post("/forgot-password/submit", { email });
  expect((await inbox.nextMail(email)).html).toContain('lang="de"');
});

test("the code for a new email address is in the user's language", async () => {
  offerAll();
  const [user, email] = [await createPasswordUser({ locale: "de" }), newAddress()];
  await (await tryPassword(user.email)).post("/security/email/request", { email });
  expect((await inbox.nextMail(email)).html).toContain('lang="de"');
});

test("a notice follows the user's choice, else their first sign-in, and only a language on offer", async () => {
  offerAll();
  const user = await createPasswordUser();
  expect(await noticeSubject(user)).toContain("password");
  const browser = await tryPassword(user.email, PASSWORD, asking("de"));
  expect(await noticeSubject(user)).toContain("Passwort");

  await tryPassword(user.email, PASSWORD, asking("en"));
  expect(await noticeSubject(user)).toContain("Passwort");

  await choose(browser, "es");
  const other = await tryPassword(user.email, PASSWORD, asking("en"));
  expect(await noticeSubject(user)).toContain("contraseña");
  expect(await barePage(other)).toContain('<html lang="es">');

  useConfig({ locales: ["en", "de"] });
  expect(await noticeSubject(user)).toContain("Passwort");
});

test("an address that is no longer the user's is told in their language", async () => {
  offerAll();
  const [user, email] = [await createPasswordUser({ locale: "de" }), newAddress()];
  const browser = await tryPassword(user.email);
  await browser.post("/security/email/request", { email });
  await browser.post("/security/email/confirm", { code: await inbox.nextCode(email) });
  for (const told of [user.email, email]) expect((await inbox.nextMail(told)).subject).toContain("wurde geändert");
  await deleteUser(user.id, {});
  expect((await inbox.nextMail(email)).subject).toContain("wurde gelöscht");
});

test("a form that was drawn for another user changes nothing", async () => {
  offerAll();
  const user = await createPasswordUser();
  const { response } = await choose(await tryPassword(user.email), "de", { [USER_FIELD]: "another" });
  expect([response.status, await storedChoice(user)]).toEqual([409, null]);
});

test("an invitation is in the invitee's language, or for a newcomer in the sender's", async () => {
  offerAll();
  const sender = await createPasswordUser({ browserLocale: "de", roles: ["Admin"] });
  const known = await createPasswordUser({ locale: "es" });
  for (const [email, locale] of [
    [newAddress(), "de"],
    [known.email, "es"],
  ]) {
    await invite({ email, role: "Editor" }, { actor: sender.id });
    expect((await inbox.nextMail(email)).html).toContain(`lang="${locale}"`);
  }
});

test("a notice gives the time in the zone of the user's last sign-in", async () => {
  const { email } = await createPasswordUser();
  const browser = new TestBrowser();
  await browser.jar.setCookie("lanyard.time-zone=Asia%2FTokyo", absoluteUrl("/"));
  await browser.post("/sign-in/start", { email, password: PASSWORD });
  await notify(email, "password_changed");
  expect((await inbox.nextMail(email)).text).toMatch(/When: .* GMT\+9/);
});

test.each([
  ["sign_in_refused", { error: "wrong_password" }, "falsches Passwort"],
  ["sign_in_refused", { error: "connect_only" }, "Sie können Ihr Konto bei Passwort nach"],
  ["member_suspended", { reason: "disabled" }, "beim Anbieter deaktiviert"],
  ["locked_by_admin", { reason: "left" }, "left"],
])("the German audit log gives the reason of %s with %j", async (type, details, reason) => {
  const described = describeEvent(
    { type, details, method: "password", actor: null },
    await translatorFor("de"),
    () => "",
  );
  expect(described.details.join()).toContain(`Grund: ${reason}`);
});
