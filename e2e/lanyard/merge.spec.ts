import { startLocalProvider } from "@/lib/dev/local-provider";
import { freePort } from "@/lib/dev/ports";
import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, goThrough, press } from "@/lib/testing/steps";

test("a user merges another of their own, and an administrator merges them in turn", async ({
  page,
  signInAs,
  startApp,
}) => {
  const port = await freePort();
  const local = await startLocalProvider({ appUrl: `http://localhost:${port}` });
  page.on("close", local.stop);
  const { url } = await startApp({ TEST_CONFIG: "merging", ...local.settings }, port);
  async function confirm(deleted: string) {
    await expect(page.getByRole("definition").first()).toContainText(deleted);
    await expectAccessible(page);
    await page.getByLabel("I understand").check();
    await press(page, "Merge the accounts");
    await expect(page.getByText("The two accounts are merged.")).toBeVisible();
  }
  await page.goto(`${url}/sign-in`);
  await goThrough(page, "Continue with Local", "Jonas");
  await press(page, "Create account");
  await expectHeading(page, "Welcome, Jonas Okafor");

  const mira = await signInAs();
  await page.goto(`${url}/link-account`);
  await goThrough(page, "Local", "Jonas");
  await press(page, "Both are mine");
  await confirm("Jonas Okafor");

  const admin = await signInAs({ name: "Ines Marlow", roles: ["Admin"] });
  await page.goto(`${url}/admin/users/${mira.id}`);
  await page.getByRole("link", { name: "Merge this user into another" }).click();
  await page.getByLabel("Account that is kept").fill(admin.email);
  await press(page, "Preview");
  await confirm("Mira Holt");
  expect(await db().account.findMany()).toMatchObject([{ userId: admin.id }]);
});
