import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, press } from "@/lib/testing/steps";

const expectLanguage = (page, locale) => expect(page.locator("html")).toHaveAttribute("lang", locale);

test.use({ locale: "de-AT" });

test("a site without `locales` is English, and offers no choice", async ({ page }) => {
  await page.goto("/sign-in");
  await expectLanguage(page, "en");
  await expect(page.getByRole("button", { name: "English" })).toHaveCount(0);
});

test("pages follow the browser, and the browser gets only the texts that it needs", async ({ page, startApp }) => {
  const app = await startApp({ TEST_CONFIG: "languages" });
  const loaded: Promise<string>[] = [];
  page.on("response", (response) => loaded.push(response.text().catch(() => "")));
  for (const path of ["/client", "/sign-in"]) {
    await page.goto(app.url + path, { waitUntil: "networkidle" });
    await expectLanguage(page, "de");
    await expect(page.getByRole("link", { name: "Zum Inhalt springen" })).toBeAttached();
  }
  await expect(page).toHaveTitle("Anmelden · Lanyard");
  await expectAccessible(page);
  expect(/Fehlgeschlagene Zustellungen|Failed deliveries/.test((await Promise.all(loaded)).join())).toBe(false);

  await page.goto(`${app.url}/nothing-here`);
  await expect(page).toHaveTitle("Seite nicht gefunden · Lanyard");
  await page.goto(`${app.url}/pricing`);
  await expectLanguage(page, "en");
});

test.describe("with JavaScript off", () => {
  test.use({ javaScriptEnabled: false });

  test("a choice holds for a stranger, and a user's own outranks it", async ({ page, startApp, signInAs }) => {
    const app = await startApp({ TEST_CONFIG: "languages" });
    await page.goto(`${app.url}/forgot-password`);
    await press(page, "Español");
    await expectHeading(page, "Restablece tu contraseña");

    const { id } = await signInAs();
    await db().user.update({ where: { id }, data: { locale: "de" } });
    await page.goto(`${app.url}/security`);
    await expectHeading(page, "Sicherheit");
    await press(page, "English");
    await expectHeading(page, "Security");
    expect(await db().user.findUnique({ where: { id } })).toMatchObject({ locale: "en" });
  });
});
