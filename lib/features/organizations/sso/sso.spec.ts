import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, press } from "@/lib/testing/steps";

test("an owner sets up single sign-on and requires it, and a colleague signs in", async ({
  page,
  second,
  signInAs,
  startApp,
}) => {
  const { url } = await startApp({ TEST_CONFIG: "features", AUTH_PRIVATE_ORIGINS: second.url });
  const { id: userId } = await signInAs({ email: "owner@elsewhere.example" });
  await db().organization.create({
    data: { slug: "acme", name: "Acme", members: { create: { userId, role: "owner" } } },
  });

  await page.goto(`${url}/orgs/acme/sso`);
  await page.getByLabel("Domain").fill("example.com");
  await press(page, "Add domain");
  await expect(page.getByText("_sso-verification.example.com")).toBeVisible();
  await page.locator("[name=issuer]").fill("okta");
  await page.locator("[name=clientId]").fill("company");
  await page.locator("[name=clientSecret]").fill("company");
  await press(page, /^Save$/);
  await expect(page.locator("[name=issuer]")).toHaveAccessibleDescription(/Enter the issuer as a URL/);
  await expectAccessible(page);

  await db().domain.updateMany({ data: { verifiedName: "example.com" } });
  await page.locator("[name=issuer]").fill(second.url);
  await page.locator("[name=clientSecret]").fill("company");
  await press(page, /^Save$/);
  await press(page, "Try it");
  await press(page, /Continue as.*Jonas/);
  await expect(page.getByText("Their groups: staff")).toBeVisible();
  await press(page, "Turn on");
  await expect(page.getByText("Single sign-on is on.")).toBeVisible();
  await page.getByLabel("Group", { exact: true }).fill("staff");
  await press(page, "Add group");
  await expect(page.getByText("The group is saved.")).toBeVisible();
  await page.getByLabel("Require our provider").check();
  await press(page, "Save rules");
  await expect(page.getByText("The sign-in rules are saved.")).toBeVisible();
  await expectAccessible(page);

  await page.goto(`${url}/orgs/acme`);
  await expect(page.getByRole("link", { name: /Is the provider broken/ })).toBeVisible();
  await expectAccessible(page);

  await page.context().clearCookies();
  await page.goto(`${url}/orgs/acme`);
  await page.getByRole("link", { name: "Sign in with SSO" }).click();
  await page.getByLabel("Work email address").fill("jonas@example.com");
  await expectAccessible(page);
  await press(page, "Continue");
  await press(page, /Continue as.*Jonas/);
  await press(page, "Create account");
  await expectHeading(page, "Acme");
  expect(await db().member.count({ where: { role: "admin" } })).toBe(1);

  await db().member.updateMany({
    where: { role: "admin" },
    data: { suspendedFor: "refused", suspendedAt: new Date(0) },
  });
  await page.goto(`${url}/orgs`);
  await page.getByRole("main").getByRole("link", { name: "Acme" }).click();
  await expect(page.getByText(/Your access is suspended/)).toBeVisible();

  await page.context().clearCookies();
  const { id: secondOwner } = await signInAs({ email: "second@elsewhere.example" });
  await db().organization.update({
    where: { slug: "acme" },
    data: { requiresProvider: false, members: { create: { userId: secondOwner, role: "owner" } } },
  });
  await db().connection.updateMany({ data: { isOn: false } });
  await page.goto(`${url}/orgs/acme/members`);
  await expect(page.getByText(/no longer confirms their sign-in. Stopped: their own access, 0 keys/)).toBeVisible();
  await expectAccessible(page);
  await press(page, "Restore the access of jonas@example.com");
  await expect(page.getByText("The member has access again.")).toBeVisible();
});
