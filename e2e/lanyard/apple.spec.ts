import { makePerson } from "@/lib/dev/stand-ins/person";
import { expect, test } from "@/lib/testing/fixtures";
import { AppleStandIn } from "@/tools/stand-ins/apple";
import { startBrowserProxy } from "@/tools/stand-ins/browser-proxy";
import { rerouteEnv } from "@/tools/stand-ins/reroute";

test("Apple's cross-site POST brings no cookie, and still signs in and links", async ({ browser, startApp }) => {
  const apple = await new AppleStandIn({ allowLoopback: true, consentPage: true }).start();
  const proxy = await startBrowserProxy(apple);
  const app = await startApp({ ...apple.env(), ...rerouteEnv(apple) });
  const context = await browser.newContext({ ...proxy.contextOptions, baseURL: app.url });
  const page = await context.newPage();

  async function throughApple() {
    await page.locator("button[name=provider][value=apple]").click();
    await expect(page).toHaveURL(/^https:\/\/appleid\.apple\.com\//);
    const posted = page.waitForResponse((response) => response.request().method() === "POST");
    await page.getByRole("button", { name: "Approve" }).click();
    const headers = await (await posted).request().allHeaders();
    expect(headers["sec-fetch-site"]).toBe("cross-site");
    expect(headers).not.toHaveProperty("cookie");
  }

  try {
    await page.goto("/sign-in?returnTo=/link-account");
    await throughApple();
    await expect(page.locator("input[name=name]")).toHaveValue("Mira Holt");
    await page.locator("input[name=name]").press("Enter");
    await expect(page).toHaveURL(`${app.url}/link-account`);

    apple.person = makePerson();
    await throughApple();
    await expect(page).toHaveURL(/\/link-account\?notice=linked/);
    await expect(page.getByRole("button", { name: "Unlink Apple" })).toHaveCount(2);
  } finally {
    await context.close();
    await Promise.all([proxy.stop(), apple.stop()]);
  }
});
