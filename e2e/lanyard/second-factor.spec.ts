import type { Page } from "@playwright/test";
import { db } from "@/lib/platform/db/client";
import { totpCode } from "@/lib/testing/factors";
import { expect, test } from "@/lib/testing/fixtures";
import {
  addVirtualAuthenticator,
  expectAccessible,
  expectHeading,
  goThrough,
  press,
  pressAndConfirm,
  withoutAutofill,
} from "@/lib/testing/steps";

async function signOut(page: Page) {
  await page.goto("/sign-out?returnTo=/sign-in");
  await press(page, "Sign out");
  await expectHeading(page, "Sign in");
}

test("a user sets up an app and a passkey, and signs in and confirms with them", async ({ page }) => {
  await addVirtualAuthenticator(page);
  await withoutAutofill(page);
  await page.goto("/security");
  await goThrough(page, "Continue with Local", "Maya");
  await press(page, "Create account");

  await page.getByLabel("Name for a new passkey").fill("Laptop");
  await press(page, "Add a passkey");
  await expect(page.getByRole("button", { name: "Remove Laptop" })).toBeVisible();
  await press(page, "Add a passkey");
  await expect(page.getByText("That passkey is added already.")).toBeVisible();

  await page.getByRole("link", { name: "Set up an authenticator app" }).click();
  const link = await page.locator('a[href^="otpauth:"]').getAttribute("href");
  await page.reload();
  await expectAccessible(page);
  await page.getByLabel("Code from the app").fill(totpCode(new URL(link).searchParams.get("secret")));
  await press(page, "Turn on");

  await expectHeading(page, "Save your recovery codes");
  const code = await page.getByRole("main").getByRole("listitem").first().innerText();
  await expectAccessible(page);
  await press(page, "I have saved them");
  await expect(page.getByText("You have 10 recovery codes left.")).toBeVisible();
  await expectAccessible(page);
  await page.goto("/security/recovery-codes");
  await expect(page).toHaveURL("/security#second-factor");

  await signOut(page);
  await goThrough(page, "Continue with Local", "Maya");
  await expectHeading(page, "Enter your second factor");
  await expectAccessible(page);
  await page.getByLabel("Code", { exact: true }).fill(code);
  await press(page, "Continue");
  await expectHeading(page, "Welcome, Maya Lindqvist");

  await signOut(page);
  await goThrough(page, "Continue with Local", "Maya");
  await expectHeading(page, "Enter your second factor");
  await press(page, "Use a passkey");
  await expectHeading(page, "Welcome, Maya Lindqvist");

  await signOut(page);
  await press(page, "Use a passkey");
  await expectHeading(page, "Welcome, Maya Lindqvist");

  await db().session.updateMany({ data: { authenticatedAt: new Date(0) } });
  await page.goto("/security");
  await press(page, "Add a passkey");
  await expect(page).toHaveURL(/\/confirm/);
  await press(page, "Use a passkey");
  await pressAndConfirm(page, "Turn off");
  await expect(page.getByText("Your second factor is off.")).toBeVisible();
});

test("a user of whom it is required sets one up inside the sign-in, and ends where they were going", async ({
  page,
}) => {
  await page.goto("/security");
  await goThrough(page, "Continue with Local", "Jonas");
  await press(page, "Create account");
  await expect(page.getByRole("link", { name: "Set up an authenticator app" })).toBeVisible();
  const { user } = await page.evaluate(async () => (await fetch("/api/auth/session")).json());
  await db().user.update({ where: { id: user.id }, data: { secondFactorRequired: true } });

  await page.goto("/security");
  await expectHeading(page, "Sign in");
  await goThrough(page, "Continue with Local", "Jonas");
  await expectHeading(page, "Set up a second factor");
  await expectAccessible(page);
  const link = await page.locator('a[href^="otpauth:"]').getAttribute("href");
  await page.getByLabel("Code from the app").fill(totpCode(new URL(link).searchParams.get("secret")));
  await press(page, "Turn on");

  await expectHeading(page, "Save your recovery codes");
  await press(page, "I have saved them");
  await expect(page.getByText("You have 10 recovery codes left.")).toBeVisible();
});
