import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { saveDeletionStatus } from "@/lib/tokens/signals/deletion-status";

test("the local provider's event ends the session that came from it", async ({ page, local, signInAs }) => {
  const user = await signInAs();
  const { sub } = local.savePerson({ name: "Noor Quill" });
  const identity = { provider: "local", providerAccountId: sub, issuer: local.url };
  const account = await db().account.create({ data: { ...identity, type: "oauth", userId: user.id } });
  await db().session.updateMany({ where: { userId: user.id }, data: { ways: [`account:${account.id}`] } });
  await page.goto("/profile");
  await expect(page).toHaveURL("/profile");

  await page.goto(local.url);
  await page.getByLabel("About").selectOption(sub);
  await page.getByRole("button", { name: "Session revoked" }).click();
  await expect(page.getByRole("status")).toContainText("The app has accepted");
  await page.goto("/profile");
  await expect(page).toHaveURL(/\/sign-in/);
});

test("a deletion request's page shows its status to a stranger", async ({ page }) => {
  await page.goto("/data-deletion?code=abc123");
  await expect(page.getByText("We have no request with this confirmation code.")).toBeVisible();
  await saveDeletionStatus(db(), "abc123", "done");
  await page.reload();
  await expect(page.getByText("We have deleted the tokens")).toBeVisible();
  await expect(page.getByText("Confirmation code: abc123")).toBeVisible();
});
