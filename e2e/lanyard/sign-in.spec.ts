import { freePort } from "@/lib/dev/ports";
import { db } from "@/lib/platform/db/client";
import { giveAuthenticator } from "@/lib/testing/factors";
import { expect, test } from "@/lib/testing/fixtures";
import { nextCode } from "@/lib/testing/mail";
import { addVirtualAuthenticator, expectHeading, goThrough, press, withoutAutofill } from "@/lib/testing/steps";
import { createPasswordUser, NEW_PASSWORD, newAddress, PASSWORD } from "@/tools/testing/passwords";

const field = (page, name) => page.getByRole("main").locator(`[name=${name}]`);
const enter = async (page, name, value) => {
  await field(page, name).fill(value);
  await page.keyboard.press("Enter");
};

test.describe("with JavaScript off", () => {
  test.use({ javaScriptEnabled: false });

  test("providers come first, and Enter in a field still signs in by password", async ({ page }) => {
    for (const path of ["/sign-up", "/sign-in"]) {
      await page.goto(path);
      await expect(page.getByRole("main").getByRole("button").first()).toContainText("Continue with");
    }
    await field(page, "email").fill((await createPasswordUser()).email);
    await enter(page, "password", PASSWORD);
    await expect(page).toHaveURL("/");
  });

  test("another address keeps the form, and an expired attempt keeps returnTo", async ({ page }) => {
    const email = newAddress();
    await page.goto("/sign-up?returnTo=/security");
    await field(page, "name").fill("Omar Vale");
    await field(page, "email").fill(email);
    await enter(page, "password", PASSWORD);
    await page.getByRole("link", { name: "Use another address" }).click();
    await expect(field(page, "name")).toHaveValue("Omar Vale");
    await expect(field(page, "email")).toHaveValue(email);
    await enter(page, "password", PASSWORD);
    await expectHeading(page, "Check your mail");
    await db().attempt.deleteMany();
    await enter(page, "code", "12345678");
    await expect(page).toHaveURL(/\/sign-in\?returnTo=%2Fsecurity&error=expired/);
  });

  test("a reset says that nothing is saved before the second factor, and that it has expired", async ({
    page,
    inbox,
    signInAs,
  }) => {
    const { id, email } = await createPasswordUser();
    const { code } = await giveAuthenticator(id);
    await signInAs();
    await page.goto("/forgot-password");
    await enter(page, "email", email);
    await enter(page, "code", await nextCode(inbox, email));
    await enter(page, "password", NEW_PASSWORD);
    await expect(page.getByRole("main")).toContainText("not saved yet");
    await db().attempt.deleteMany();
    await enter(page, "code", code());
    await expect(page.getByRole("main").getByRole("alert")).toContainText("did not change your password");
  });

  test("with mail down, the page does not say that a mail was sent", async ({ page, startApp }) => {
    const app = await startApp({ SMTP_URL: `smtp://127.0.0.1:${await freePort()}` });
    await page.goto(`${app.url}/forgot-password`);
    await enter(page, "email", newAddress());
    await expect(page.getByRole("main").getByRole("alert")).toContainText("could not send");
    await expect(page.getByRole("main")).not.toContainText("We sent");
  });

  test("an account is not offered as a link to itself", async ({ page, local }) => {
    local.savePerson({ sub: "tova", name: "Tova Brandt", email: "tova@example.com" });
    await page.goto("/sign-in?returnTo=/security");
    await goThrough(page, "Continue with Local", "Tova");
    await page.getByRole("link", { name: "I already have an account" }).click();
    await goThrough(page, "Continue with Local", "Tova");
    await press(page, "Create account");
    await expect(page).toHaveURL("/security");
  });

  test("someone who is signed in and has cancelled is led on, and shown no form", async ({ page, signInAs }) => {
    await signInAs();
    await page.goto("/sign-in?error=cancelled&provider=local&returnTo=/security");
    await expect(page.getByRole("main").getByRole("alert")).toContainText("You cancelled at Local");
    await expect(page.getByRole("main").getByRole("button")).toHaveCount(0);
    await page.getByRole("link", { name: "Continue" }).click();
    await expect(page).toHaveURL("/security");
  });

  test("the end of a pause is rounded up", async ({ page }) => {
    await page.goto("/sign-in?error=too_many_tries&until=2030-01-01T09:48:33Z");
    await expect(page.getByRole("main").getByRole("alert")).toContainText("09:49");
  });
});

test("a passkey signs in from the autofill", async ({ page, signInAs }) => {
  await addVirtualAuthenticator(page);
  await signInAs();
  await page.goto("/security");
  await press(page, "Add a passkey");
  await expect(page.getByText("Your passkey is added.")).toBeVisible();
  await page.context().clearCookies();
  await page.goto("/sign-in?returnTo=/profile");
  await expect(page).toHaveURL("/profile");
});

test("a page left open renews the autofill's challenge, and a browser without autofill asks for none", async ({
  page,
}) => {
  let asked = 0;
  page.on("request", (request) => request.url().endsWith("/passkey-options") && asked++);
  await page.clock.install();
  // A visitor who has not picked a passkey yet.
  await page.addInitScript(() => {
    PublicKeyCredential.isConditionalMediationAvailable = async () => true;
    navigator.credentials.get = ({ mediation }) => new Promise(() => (document.body.dataset.mediation = mediation));
  });
  await page.goto("/sign-in");
  await expect(page.locator("body")).toHaveAttribute("data-mediation", "conditional");
  await page.clock.fastForward("02:00");
  expect(asked).toBe(1);
  await page.clock.fastForward("02:30");
  await expect.poll(() => asked).toBe(2);

  await withoutAutofill(page);
  await page.reload();
  await expect(page.getByRole("button", { name: "Use a passkey" })).toBeEnabled();
  await page.clock.fastForward("10:00");
  expect(asked).toBe(2);
});
