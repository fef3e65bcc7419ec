import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, goThrough, press, pressAndConfirm } from "@/lib/testing/steps";

test("an owner connects, reconnects and disconnects a service, and /admin shows it", async ({
  page,
  signInAs,
  startApp,
}) => {
  const { url } = await startApp({ TEST_CONFIG: "features" });
  await signInAs({ roles: ["Admin"], organizations: [{ slug: "acme", name: "Acme Ltd", role: "owner" }] });
  await page.goto(`${url}/orgs/acme`);
  await page.getByRole("link", { name: "Services" }).click();
  await goThrough(page, "Connect Local", "Jonas");
  await expect(page.getByText("Local is connected for the organization.")).toBeVisible();
  await expectAccessible(page);
  expect(await db().sharedGrant.count({ where: { refresh_token: { not: null } } })).toBe(1);

  await db().sharedGrant.updateMany({ data: { deadAt: new Date() } });
  await page.goto(`${url}/orgs/acme`);
  await page.getByRole("link", { name: "Open the connected services" }).click();
  await goThrough(page, "Reconnect Local", "Maya");
  await expect(page.getByText('Acts as "maya')).toBeVisible();
  await pressAndConfirm(page, "Disconnect Local");
  await expect(page.getByText("The service is disconnected.")).toBeVisible();

  await page.goto(`${url}/admin`);
  await page.getByRole("navigation").getByRole("link", { name: "Organizations", exact: true }).click();
  await page.getByLabel("Find an organization").fill("ltd");
  await press(page, "Search");
  await expect(page).toHaveURL(/q=ltd/);
  await expectAccessible(page);
  await page.getByRole("main").getByRole("link", { name: "Acme Ltd" }).click();
  await expectHeading(page, "Acme Ltd");
  await expect(page.getByText("Mira Holt disconnected Local from the organization.")).toBeVisible();
  await expectAccessible(page);
});
