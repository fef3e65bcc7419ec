import { db } from "@/lib/platform/db/client";
import { setClaim } from "@/lib/sessions/claims/app-claims";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, goThrough, press } from "@/lib/testing/steps";
import { audit } from "@/lib/users/audit/audit";

test.use({ timezoneId: "Asia/Tokyo" });

const until = "/sign-in?error=too_many_tries&until=2030-01-01T20:00:00Z";

test.describe("with JavaScript off", () => {
  test.use({ javaScriptEnabled: false });

  test("the menu opens and closes by keyboard and mouse, and signs out", async ({ page, signInAs }) => {
    await signInAs();
    await page.goto("/security");
    const signOut = page.getByRole("button", { name: "Sign out", exact: true });
    await page.getByRole("button", { name: "Account menu" }).press("Enter");
    for (let presses = 0; presses < 3; presses++) await page.keyboard.press("Tab");
    await expect(signOut).toBeFocused();
    await page.keyboard.press("Escape");
    await expect(signOut).toBeHidden();
    await press(page, "Account menu");
    await page.getByRole("heading", { level: 1 }).click();
    await expect(signOut).toBeHidden();

    await page.goto("/sign-out");
    await expect(signOut).toHaveCount(1);
    await page.goto("/");
    await press(page, "Account menu");
    await signOut.click();
    await expectHeading(page, "Welcome to Lanyard");
    await page.goto(until);
    await expect(page.getByRole("main").getByRole("alert")).toContainText("Jan 1, 2030, 20:00 UTC");
  });
});

test("an owner's page has the provider buttons and the menu, and a revoked grant is reconnected", async ({
  page,
  local,
}) => {
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto("/bare/menu");
  await goThrough(page, "Continue with Local", "Maya");
  await press(page, "Create account");
  await expect(page).toHaveURL("/bare/menu");
  await press(page, "Account menu");
  await expect(page.getByRole("link", { name: "Plans" })).toBeInViewport({ ratio: 1 });

  const account = await db().account.findFirstOrThrow({ where: { provider: "local" } });
  await setClaim(account.userId, "teams", ["Design", { name: "Web", site: "https://example.com/web" }]);
  local.revoke(account.providerAccountId);
  await page.goto("/profile");
  await expect(page.getByLabel("First name")).toHaveValue("Maya");
  await expect(page.getByRole("region", { name: "Claims from Local" })).toContainText("urn:local:department");
  await press(page, "Reveal");
  await expect(page.locator("#tokens")).toContainText("Needs a reconnect");
  await expect(page.locator("#tokens code")).toHaveCount(0);
  await press(page, "Account menu");
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await goThrough(page, "Connect again", "Maya");
  await expect(page.locator("#tokens")).toContainText("Connected");
  expect(errors).toEqual([]);
});

test("the security page has local times, older activity, and passkeys to rename", async ({
  page,
  context,
  signInAs,
}) => {
  await page.goto("/");
  await expect.poll(async () => (await context.cookies()).map(({ name }) => name)).toContain("lanyard.time-zone");
  await page.goto(until);
  await expect(page.getByRole("main").getByRole("alert")).toContainText(/Jan 2, 2030, 5:00\sAM GMT\+9/);

  const { id: userId } = await signInAs();
  for (let n = 0; n < 7; n++) await audit({ type: "signed_in", userId, method: "password" });
  const key = { credentialPublicKey: "", counter: 0, credentialDeviceType: "singleDevice", credentialBackedUp: false };
  await db().authenticator.create({ data: { ...key, credentialID: "k", providerAccountId: "k", userId } });
  await page.goto("/security?browsers=99&activity=abc");
  await expect(page.locator("#browsers li")).toContainText(["This browser"]);
  await expect(page.locator("#activity time")).toHaveText(Array(5).fill("now"));
  await page.getByText("Rename", { exact: true }).click();
  await expectAccessible(page);
  await page.getByLabel("New name").fill(" ");
  await press(page, "Save");
  await expect(page.locator("#passkeys").getByRole("alert")).toBeVisible();
  await page.getByLabel("New name").fill("Laptop");
  await press(page, "Save");
  await expect(page.locator("#passkeys li")).toContainText("Laptop");
  await page.getByRole("link", { name: "Show older activity" }).click();
  await expect(page.locator("#activity li")).toHaveCount(3); // The renaming is the eighth event.
});
