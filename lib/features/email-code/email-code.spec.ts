import { expect, test } from "@/lib/testing/fixtures";
import { nextCode } from "@/lib/testing/mail";
import { expectAccessible, expectHeading, press } from "@/lib/testing/steps";
import { newAddress } from "@/tools/testing/passwords";

test("a visitor signs up with a mailed code, and confirms with another", async ({ page, inbox, startApp }) => {
  const email = newAddress();
  const button = page.locator("button[name=method][value=code]");
  async function enterCode() {
    await page.locator("[name=code]").fill(await nextCode(inbox, email));
    await press(page, "Continue");
  }

  await page.goto("/sign-in");
  await expect(button).toHaveCount(0);

  const { url } = await startApp({ TEST_CONFIG: "features" });
  await page.goto(`${url}/sign-up`);
  await expectAccessible(page);
  await page.goto(`${url}/sign-in?returnTo=/profile`);
  await expectAccessible(page);
  await page.locator("[name=email]").fill(email);
  await button.click();
  await expect(page.getByRole("button", { name: "Send it again" })).toBeDisabled();
  await expectAccessible(page);
  await enterCode();
  await page.getByLabel("Display name").fill("Mira Holt");
  await press(page, "Create account");
  await expect(page).toHaveURL(`${url}/profile`);

  await page.goto(`${url}/confirm?returnTo=/security`);
  await button.click();
  await expectHeading(page, "Check your mail");
  await enterCode();
  await expect(page).toHaveURL(`${url}/security`);
});
