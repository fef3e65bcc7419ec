import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, goThrough, press } from "@/lib/testing/steps";

test("a user refreshes their claims, and an administrator sees grants and a refused secret", async ({ page }) => {
  await page.goto("/sign-in?returnTo=/profile");
  await goThrough(page, "Continue with Local", "Maya");
  await press(page, "Create account");
  await press(page, "Refresh from Local");
  await expect(page.getByText("Your claims were read again.")).toBeVisible();

  await db().user.updateMany({ data: { roles: ["Admin"] } });
  await db().providerFailure.create({ data: { provider: "local", kind: "client", error: "401", at: new Date() } });
  await page.goto("/admin");
  await expect(page.getByText("Local refuses this app's client ID or secret")).toBeVisible();
  await page.getByRole("link", { name: "Providers" }).click();
  await expect(page.getByRole("row", { name: /^Local/ }).getByRole("cell")).toHaveText([
    "Local",
    "Working:1",
    "Failing:0",
    "Dead:0",
    /401/,
  ]);
  await expectAccessible(page);
});
