import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, goThrough } from "@/lib/testing/steps";
import { connectUrl, sealScopeRequest } from "@/lib/tokens/accounts/scope-request";

test("stale claims are marked, and one trip to the provider renews them", async ({ page, signInAs }) => {
  const user = await signInAs();
  await page.goto("/link-account");
  await goThrough(page, "Link Local", "Maya");
  await expect(page.getByText("Your account at Local is linked.")).toBeVisible();
  const { id, issuer } = await db().account.findFirstOrThrow({ where: { userId: user.id } });
  const connect = connectUrl(sealScopeRequest(user.id, { provider: "local", accountId: id, claims: true }), "/profile");
  const department = page.getByRole("row", { name: "urn:local:department" });

  await db().account.update({ where: { id }, data: { issuer: "https://old.example" } });
  await page.goto(connect);
  await expect(page.getByRole("link", { name: "Go to your linked accounts" })).toBeVisible();
  await expect(page.getByRole("button", { name: "Continue to Local" })).toBeHidden();

  await db().account.update({ where: { id }, data: { issuer, claimsReadAt: new Date(0) } });
  await page.goto("/profile");
  await expect(department).toContainText(/Stale.*Design/);
  await expectAccessible(page);

  await page.goto(connect);
  await goThrough(page, "Continue to Local", "Maya");
  await expect(page).toHaveURL("/profile");
  await expect(department).not.toContainText("Stale");
});
