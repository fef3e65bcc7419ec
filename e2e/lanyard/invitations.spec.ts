import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { nextCode, nextMail } from "@/lib/testing/mail";
import { expectAccessible, press, pressAndConfirm } from "@/lib/testing/steps";

test("an invited person finds their way from the mail into a closed site", async ({
  page,
  inbox,
  signInAs,
  startApp,
}) => {
  const { url } = await startApp({ TEST_CONFIG: "closed" });
  await signInAs({ roles: ["Admin"] });
  await page.goto(`${url}/admin/invitations`);
  for (const email of ["wrong@example.com", "invited@example.com"]) {
    await page.locator('input[name="email"]').fill(email);
    await page.getByLabel("Role").fill("Editor");
    await press(page, "Invite");
    await expect(page.getByRole("listitem").filter({ hasText: email })).toContainText("Editor");
  }
  await expectAccessible(page);
  await pressAndConfirm(page, "Withdraw the invitation of wrong@example.com");
  await expect(page.getByRole("button", { name: "Withdraw" })).toHaveCount(1);

  await page.context().clearCookies();
  await page.goto(`${url}/sign-in`);
  await expect(page.locator('a[href^="/sign-up"]')).toHaveCount(0);

  await page.goto("about:blank");
  await page.setContent(String((await nextMail(inbox, "invited@example.com")).html));
  await page.goto(String(await page.getByRole("link", { name: "Open the invitation" }).getAttribute("href")));
  await page.locator('a[href^="/sign-up"]').click();
  await page.locator('input[name="name"]').fill("Ines Marlow");
  await page.locator('input[name="email"]').fill("invited@example.com");
  await page.locator('input[name="password"]').fill("gravel-otter-lantern-93");
  await page.keyboard.press("Enter");
  await page.locator('input[name="code"]').fill(await nextCode(inbox, "invited@example.com"));
  await page.keyboard.press("Enter");

  await expect(page.getByText("Join Lanyard with the role Editor", { exact: true })).toBeVisible();
  await expectAccessible(page);
  await press(page, "Accept");
  await expect(page.getByText("You have accepted the invitation.")).toBeVisible();
  const user = await db().user.findUnique({ where: { email: "invited@example.com" } });
  expect(user?.roles).toEqual(["Visitor", "Editor"]);
});
