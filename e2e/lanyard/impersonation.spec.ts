import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, press, pressAndConfirm } from "@/lib/testing/steps";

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
  await page.getByLabel("End (UTC)").fill("2999-01-01T10:00");
  await expectAccessible(page);
  await pressAndConfirm(page, "Lock");
  await expect(page.getByText("Reason: Chargeback").first()).toBeVisible();
  await pressAndConfirm(page, "Delete user");
  await expect(page.getByText("The user was deleted.")).toBeVisible();
});
