// The owner's pages that these tests open are in e2e/site/app/(tests)/.
import { once } from "node:events";
import { createServer } from "node:http";
import { freePort, loopback } from "@/lib/dev/ports";
import { expect, test } from "@/lib/testing/fixtures";

const links = (page, name = "Pages") => page.getByRole("navigation", { name }).getByRole("link");
const policyOf = (response) => response.headers()["content-security-policy"];

async function expectHydrated(page) {
  await expect(async () => {
    await page.getByRole("button", { name: "Count" }).click();
    await expect(page.getByRole("button", { name: "Counted" })).toBeVisible({ timeout: 200 });
  }).toPass({ timeout: 15_000 });
}

/** Follows a `<Link>`, and gives the response of the full load that it leads to. */
async function followToLoad(page, name) {
  const loading = page.waitForResponse((response) => response.request().isNavigationRequest());
  await page.getByRole("link", { name }).click();
  return loading;
}

test("a new page gets a nonce without asking for one, and no header", async ({ page }) => {
  expect(policyOf(await page.goto("/bare"))).toMatch(/script-src 'nonce-[^']+' 'strict-dynamic';/);
  await expectHydrated(page);
  await expect(page.getByRole("banner")).toHaveCount(0);
});

test("a static page is rendered ahead of time, and works without a database", async ({ page, startApp }) => {
  const app = await startApp({ DATABASE_URL: `postgres://${loopback}:${await freePort()}/none` });
  const response = await page.goto(`${app.url}/pricing`);
  expect([response.status(), response.headers()["x-nextjs-cache"]]).toEqual([200, "HIT"]);
  await expectHydrated(page);
  await expect(page.getByRole("banner")).toHaveCount(0);
});

test("a page in staticPages that is not force-static fails, and the log says why", async ({ app, request }) => {
  expect((await request.get("/not-static")).status()).toBe(500);
  await expect.poll(app.output).toContain("/not-static is in staticPages");
  expect((await request.get("/listed-but-missing")).status()).toBe(404);
});

test("a client-side navigation to a page with another policy loads it in full", async ({ page }) => {
  await page.goto("/pricing");
  await expectHydrated(page);
  expect(policyOf(await followToLoad(page, "To the styled page"))).toContain("script-src 'nonce-");
  await expectHydrated(page);
  expect(policyOf(await followToLoad(page, "To the sign-in page"))).not.toContain("unsafe");
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
});

test("the header is right after a client-side navigation, and is shown once", async ({ page, signInAs }) => {
  await page.goto("/styled");
  await expectHydrated(page);
  await page.evaluate("window.isSameDocument = true");
  await signInAs();
  await page.getByRole("link", { name: "To the nested page" }).click();
  await expect(page.getByRole("heading")).toHaveText(["Outer", "Inner", "Beside"]);
  await expect(page.getByRole("button", { name: "Account menu" })).toHaveCount(1);
  expect(await page.evaluate("window.isSameDocument")).toBe(true);
});

test("the owner's configuration adds links and sources", async ({ page, signInAs, startApp }) => {
  const thirdParty = createServer((request, response) => {
    const isScript = request.url === "/script.js";
    response.writeHead(200, {
      "content-type": isScript ? "text/javascript" : "text/html",
      "access-control-allow-origin": "*",
    });
    response.end(isScript ? "fetch(new URL('/', document.currentScript.src)).then(() => window.ran = true)" : "Hello");
  });
  await once(thirdParty.listen(0, loopback).unref(), "listening");
  const { url } = await startApp({
    TEST_CONFIG: "pages",
    TEST_THIRD_PARTY: `http://${loopback}:${thirdParty.address().port}`,
  });

  await test.step("a third party's script, request and frame work, but not on Lanyard's pages", async () => {
    await page.goto(`${url}/styled`);
    await expectHydrated(page);
    await expect.poll(() => page.evaluate("window.ran")).toBe(true);
    await expect(page.frameLocator("iframe").getByText("Hello")).toBeVisible();
    await expect(page.getByText("Inline")).toHaveCSS("width", "123px");
    expect(policyOf(await page.goto(`${url}/sign-in`))).toMatch(/^default-src 'self'; [^;]+'strict-dynamic';/);
  });

  await test.step("links depend on the session and the role", async () => {
    await expect(links(page)).toHaveText(["Pricing", "Tour"]);
    await signInAs();
    await page.goto(`${url}/security`);
    await expect(links(page)).toHaveText(["Pricing", "Profile", "Accounts", "Security"]);
    await expect(links(page, "Security")).toHaveText(["Security", "Devices"]);
    await signInAs({ roles: ["Admin", "Editor"] });
    await page.goto(`${url}/admin`);
    await expect(links(page)).toHaveText(["Pricing", "Desk", "Profile", "Accounts", "Security", "Admin"]);
    await expect(page.getByRole("main").getByRole("link", { name: "Reports" })).toBeVisible();
  });
  thirdParty.close();
});

test.describe("with JavaScript off", () => {
  test.use({ javaScriptEnabled: false });

  test("a client component's page, 404 and 403 have the user's header", async ({ page, signInAs }) => {
    await signInAs();
    for (const path of ["/client", "/no-such-page", "/forbidden"]) {
      await page.goto(path);
      await expect(links(page), path).toHaveText(["Profile", "Accounts", "Security"]);
    }
  });

  test("the theme follows the system, and an owner's class wins over Lanyard's styles", async ({ page }) => {
    await page.goto("/styled");
    for (const [colorScheme, color] of Object.entries({ light: "rgb(91, 94, 104)", dark: "rgb(163, 166, 178)" })) {
      await page.emulateMedia({ colorScheme });
      await expect(page.getByText("Current")).toHaveCSS("color", color);
      await expect(page.getByRole("link", { name: "Sign in", exact: true })).toHaveCSS("color", color);
    }
    await expect(page.getByLabel("Narrow")).toHaveCSS("width", "128px");
    await expect(page.getByLabel("Narrow")).toHaveCSS("padding-left", "12px");
  });
});
