import { db } from "@/lib/platform/db/client";
import { giveAuthenticator } from "@/lib/testing/factors";
import { expect, test } from "@/lib/testing/fixtures";
import { nextCode } from "@/lib/testing/mail";
import { createPasswordUser, NEW_PASSWORD, newAddress, PASSWORD } from "@/tools/testing/passwords";

test.use({ javaScriptEnabled: false });

test("a visitor signs up, changes their password and address, downloads their data and leaves", async ({
  page,
  inbox,
}) => {
  const [email, newEmail] = [newAddress(), newAddress()];
  const press = (name: string) => page.getByRole("button", { name }).click();
  const follow = (name: string) => page.getByRole("link", { name }).click();
  const enterCode = async (address: string) => {
    await page.locator("[name=code]").fill(await nextCode(inbox, address));
    await page.keyboard.press("Enter");
  };

  await page.goto("/sign-up?returnTo=/security");
  await page.getByLabel("Name").fill("Omar Vale");
  await page.getByLabel("E-mail address").fill(email);
  await page.getByLabel("Password").fill("password123456789");
  await press("Create account");
  await expect(page.getByRole("alert")).toContainText("common password");
  await expect(page.getByLabel("E-mail address")).toHaveValue(email);
  await page.getByLabel("Password").fill(PASSWORD);
  await press("Create account");
  await enterCode(email);
  await expect(page.getByText("This browser", { exact: true })).toBeVisible();

  await follow("Change password");
  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill(NEW_PASSWORD);
  await press("Change password");
  await expect(page.getByText("Changed the password")).toBeVisible();

  await follow("Change address");
  await page.getByLabel("New e-mail address").fill(newEmail);
  await press("Send a code");
  await enterCode(newEmail);
  await expect(page.locator("#ways-in")).toContainText(newEmail);

  const [download] = await Promise.all([page.waitForEvent("download"), press("Download my data")]);
  expect(download.suggestedFilename()).toBe("my-data.json");

  await follow("Delete my account");
  await page.getByRole("checkbox").check();
  await press("Delete my account");
  await expect(page.getByRole("status")).toContainText("deleted");
});

test("after a reset the owner sees every account, passkey and factor that they have", async ({ page, inbox }) => {
  const { id: userId, email } = await createPasswordUser();
  await db().account.create({
    data: { userId, type: "oidc", provider: "second", providerAccountId: "1", issuer: "", label: "not-mine" },
  });
  await db().authenticator.create({
    data: {
      userId,
      name: "A stranger's key",
      credentialID: "1",
      providerAccountId: "1",
      credentialPublicKey: "",
      counter: 0,
      credentialDeviceType: "singleDevice",
      credentialBackedUp: false,
    },
  });

  const { code } = await giveAuthenticator(userId);

  await page.goto("/forgot-password");
  await page.getByLabel("E-mail address").fill(email);
  await page.keyboard.press("Enter");
  await page.locator("[name=code]").fill(await nextCode(inbox, email));
  await page.keyboard.press("Enter");
  await page.getByLabel("New password").fill(NEW_PASSWORD);
  await page.keyboard.press("Enter");

  await page.locator("[name=code]").fill(code());
  await page.keyboard.press("Enter");

  for (const text of ["every way in below is yours", "not-mine", "A stranger's key", "Turn off"]) {
    await expect(page.getByRole("main")).toContainText(text);
  }
});
