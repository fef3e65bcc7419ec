import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { db } from "@/lib/platform/db/client";
import { expect, test } from "@/lib/testing/fixtures";
import { getAccessToken } from "@/lib/tokens/access-token";
import { connectUrl, sealScopeRequest } from "@/lib/tokens/accounts/scope-request";

const pickPerson = (page: Page) => page.locator("button[name=person]").first().click();

test("a visitor links on demand, declines a scope, allows it, and later reconnects", async ({
  page,
  local,
  signInAs,
}) => {
  const user = await signInAs();
  const token = () => getAccessToken(user.id, "local", { scopes: ["calendar"], waitMs: 20_000 });
  const goOn = page.getByRole("button", { name: "Continue to Local" });

  await page.goto(connectUrl(sealScopeRequest(user.id, { provider: "local", scopes: ["calendar"] }), "/profile"));
  await goOn.click();
  await page.getByRole("checkbox", { name: "calendar" }).uncheck();
  await pickPerson(page);
  await expect(page.getByText("Local did not give that access.")).toBeVisible();
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await goOn.click();
  await pickPerson(page);
  await expect(page).toHaveURL("/profile");
  expect(await token()).toMatchObject({ ok: true });

  const account = await db().account.findFirstOrThrow({ where: { userId: user.id, provider: "local" } });
  local.revoke(account.providerAccountId);
  await db().account.update({ where: { id: account.id }, data: { expires_at: 1 } });
  expect(await token()).toEqual({ ok: false, error: "reconnect_required" });

  const reconnect = page.getByRole("button", { name: "Reconnect Local" });
  await page.reload();
  await expect(reconnect).toBeVisible();
  await page.goto("/link-account");
  await reconnect.click();
  await pickPerson(page);
  await expect(page).toHaveURL("/link-account");
  await expect(reconnect).toBeHidden();
  expect(await token()).toMatchObject({ ok: true });
});
