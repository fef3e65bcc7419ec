import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, press, pressAndConfirm } from "@/lib/testing/steps";
import { connectUrl, sealScopeRequest } from "@/lib/tokens/accounts/scope-request";

test("an administrator impersonates a user under a banner, comes back, and locks them", async ({ page, signInAs }) => {
  await signInAs({ roles: ["Admin"] });
  const { id } = await db().user.create({ data: { name: "Ines Marlow" } });
  await page.goto(`/admin/users/${id}`);
  await expect(page.getByText("This user has no way to sign in")).toBeVisible();
  await pressAndConfirm(page, "Impersonate");

  const banner = page.getByRole("complementary", { name: "Impersonation" });
  await expect(banner).toContainText("You are impersonating Ines Marlow");
  for (const path of ["/security/password", "/profile?reveal=any", "/connect"]) {
    await page.goto(path);
    await expectHeading(page, "Only the user can do this");
    await expect(banner).toBeVisible();
  }
  await expectAccessible(page);
  await page.goto("/profile");
  await expect(page.getByRole("main")).toContainText("Impersonation");
  await expect(page.getByRole("main")).not.toContainText(/1969|1970/);

  await press(page, "Back to your own account");
  await expect(page.getByText("The impersonation has ended.")).toBeVisible();
  await expect(banner).toHaveCount(0);
  await page.getByLabel("Reason").fill("Chargeback");
  await page.getByLabel(/^End \(/).fill("2999-01-01T10:00");
  await expectAccessible(page);
  await pressAndConfirm(page, "Lock");
  await expect(page.getByText("Reason: Chargeback").first()).toBeVisible();
  await pressAndConfirm(page, "Delete user");
  await expect(page.getByText("The user was deleted.")).toBeVisible();
});

test("no page, card, server action or route gives the administrator a provider's token", async ({ page, signInAs }) => {
  async function expectEverywhere(outcome: string) {
    await page.goto("/test/token");
    await press(page, "Act");
    for (const part of ["page", "card", "action"])
      await expect(page.getByText(`The ${part} has ${outcome}.`)).toBeVisible();
    await page.goto(`/test/token/plain?user=${id}`);
    await expect(page.getByText(`The route has ${outcome}.`)).toBeVisible();
  }

  const { id } = await signInAs();
  await page.goto(connectUrl(sealScopeRequest(id, { provider: "local" }), "/profile"));
  await page.getByRole("button", { name: "Continue to Local" }).click();
  await page.locator("button[name=person]").first().click();
  await expect(page).toHaveURL("/profile");
  await expectEverywhere("a token");

  await signInAs({ roles: ["Admin"] });
  await page.goto(`/admin/users/${id}`);
  await pressAndConfirm(page, "Impersonate");
  await expect(page.getByRole("complementary", { name: "Impersonation" })).toBeVisible();
  await expectEverywhere("impersonating");
});
