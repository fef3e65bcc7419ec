import { expect, test } from "@/lib/testing/fixtures";
import { makeUpSession } from "@/lib/testing/made-up-user";
import { expectAccessible, expectHeading, press, pressAndConfirm } from "@/lib/testing/steps";
import { newAddress } from "@/tools/testing/passwords";

test("an owner invites a colleague, who joins without JavaScript and is removed", async ({
  page,
  browser,
  signInAs,
  startApp,
}) => {
  await signInAs();
  expect((await page.goto("/orgs/new"))?.status()).toBe(404);

  const { url } = await startApp({ TEST_CONFIG: "features" });
  await page.goto(url);
  await press(page, "Organizations");
  await page.getByRole("link", { name: "New organization" }).click();
  await page.locator("[name=name]").fill("Acme & Co");
  await page.locator("[name=slug]").fill("acme co");
  await press(page, "Create organization");
  await expect(page.locator("[name=slug]")).toHaveAccessibleDescription(/Use 2 to 48 letters/);
  await page.locator("[name=slug]").fill("acme");
  await press(page, "Create organization");
  await expectHeading(page, "Acme & Co");
  await expectAccessible(page);

  const email = newAddress();
  await page.getByRole("link", { name: "Members" }).click();
  await page.locator("[name=email]").fill(email);
  await press(page, "Invite");
  await expect(page.getByRole("button", { name: `Withdraw the invitation of ${email}` })).toBeVisible();

  const context = await browser.newContext({ baseURL: url, javaScriptEnabled: false });
  await context.addCookies([{ ...(await makeUpSession({ name: "Noor Vale", email })).cookie, url }]);
  const colleague = await context.newPage();
  await colleague.goto("/invitations");
  await press(colleague, "Accept");
  await expectHeading(colleague, "Acme & Co");
  await expect(colleague.getByRole("link", { name: "Audit log" })).toHaveCount(0);
  expect((await colleague.goto("/orgs/acme/audit"))?.status()).toBe(403);

  await page.reload();
  await expectAccessible(page);
  await pressAndConfirm(page, `Remove ${email}`);
  await expect(page.getByText("The member is removed.")).toBeVisible();
  expect((await context.request.get("/orgs/acme", { maxRedirects: 0 })).status()).toBe(404);
  await colleague.goto("/orgs/acme");
  await expect(colleague.getByText("You are no longer a member")).toBeVisible();
  await context.close();

  await page.getByRole("link", { name: "Audit log" }).click();
  await expect(page.getByText("Mira Holt removed Noor Vale from the organization.")).toBeVisible();
  await page.goto(`${url}/security/delete`);
  await expect(page.getByText("so they will be deleted too")).toBeVisible();
});
