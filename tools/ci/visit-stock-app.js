// What a visitor does in the app of stock-app.js. SCREENSHOTS names a folder for pictures of the pages.
import { join } from "node:path";
import { chromium, expect as plainExpect } from "@playwright/test";
import findBrowser from "@/lib/testing/browser";
import { nextCode } from "@/lib/testing/mail";
import { expectAccessible, goThrough, press } from "@/lib/testing/steps";

const expect = plainExpect.configure({ timeout: 30_000 });
const heading = (page) => page.getByRole("heading", { level: 1 });

export async function inBrowser(visit) {
  await findBrowser();
  const browser = await chromium.launch({ executablePath: process.env.TEST_BROWSER });
  const page = await (await browser.newContext()).newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(`${page.url()}: ${error.message}`));
  try {
    await visit(page);
    expect(errors).toEqual([]);
  } catch (error) {
    console.error(`At ${page.url()}:\n${await page.locator("body").ariaSnapshot()}`);
    throw error;
  } finally {
    await browser.close();
  }
}

/** The app's own page sends a stranger to sign in, and on their return reads a claim and a token. */
export async function signInForOrders(page, url) {
  await page.goto(`${url}/orders?tab=open`);
  await goThrough(page, "Continue with Local", "Maya");
  await press(page, "Create account");
  await expect(page).toHaveURL(`${url}/orders?tab=open`);
  await expect(heading(page)).toHaveText("Orders of Design");
  const { accessToken } = await (await page.request.get(`${url}/api/auth/session`)).json();
  await expect(page.locator("code")).toHaveText(accessToken);
}

export async function linkAccount(page, url) {
  await page.goto(`${url}/account/link-account`);
  await goThrough(page, "Link Second", "Maya");
  await expect(page.getByText("Your account at Second is linked.")).toBeVisible();
}

export async function usePassword(page, url, inbox) {
  const email = "omar@example.org";
  async function send(path, button) {
    await page.context().clearCookies();
    await page.goto(`${url}/account/${path}?returnTo=/admin`);
    if (path === "sign-up") await page.getByLabel("Name").fill("Omar Vale");
    await page.getByLabel(/mail address/).fill(email);
    await page.locator("[name=password]").fill("plum ferry lantern oxide");
    await page.getByRole("button", { name: button, exact: true }).click();
  }
  await send("sign-up", "Create account");
  await page.locator("[name=code]").fill(await nextCode(inbox, email));
  await page.keyboard.press("Enter");
  await expect(heading(page)).toHaveText("The shop's admin");
  await send("sign-in", "Sign in");
  await expect(heading(page)).toHaveText("The shop's admin");
  expect((await (await page.request.get(`${url}/api/auth/session`)).json()).user.email).toBe(email);
}

export async function beRefused(page, url) {
  expect((await page.goto(`${url}/refunds`)).status()).toBe(403);
  await expect(page.getByRole("link", { name: /home/i })).toBeVisible();
}

/** Lanyard's page has its styles and headers, and the app's has neither, even when a link leads there from Lanyard's. */
export async function compareLooks(page, url, path) {
  const looks = () =>
    page.$$eval("html, body, #shop, #shop *, main, main *", (all) =>
      all
        .filter((each) => each.checkVisibility())
        .map((each) => {
          const style = getComputedStyle(each);
          return [...style].flatMap((name) =>
            name.startsWith("--") ? [] : `${name}: ${style.getPropertyValue(name)}`,
          );
        }),
    );
  const home = await page.goto(url);
  expect(Object.keys(home.headers()).filter((name) => /policy|frame|security|cookie/.test(name))).toEqual([]);
  const sheets = await page.evaluate(() => [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]).length);
  expect(sheets, "the rules of globals.css").toBe(5);
  const before = await looks();

  expect((await page.goto(`${url}/account/${path}`)).headers()["x-frame-options"]).toBe("DENY");
  await expect(page.locator("main button").last()).not.toHaveCSS("padding-left", "0px");
  await photograph(page, path);
  await expectAccessible(page);
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.evaluate("window.isSameDocument = true");
  await page.getByRole("link", { name: "The shop" }).click();
  await expect(heading(page)).toHaveText("Shop");
  expect(await page.evaluate("window.isSameDocument")).toBe(true);
  expect(await looks()).toEqual(before);
}

async function photograph(page, name) {
  if (!process.env.SCREENSHOTS) return;
  for (const [colorScheme, width] of Object.entries({ dark: 375, light: 1280 })) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 720 });
    const path = join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`);
    await page.screenshot({ path, fullPage: true, animations: "disabled" });
  }
}
