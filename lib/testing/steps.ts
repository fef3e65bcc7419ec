import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, type Page } from "@playwright/test";

export const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name }).click();

/** Presses a button that asks first, and says yes. */
export async function pressAndConfirm(page: Page, name: string | RegExp) {
  await press(page, name);
  await page.getByRole("alertdialog").locator("[type=submit]").click();
}

export const expectHeading = (page: Page, text: string) =>
  expect(page.getByRole("heading", { level: 1 })).toHaveText(text);

/** From a page with provider buttons, through a local provider's picker, and back. */
export async function goThrough(page: Page, button: string, person: string) {
  await press(page, button);
  await press(page, new RegExp(`Continue as.*${person}`));
}

/** The page has no axe violation, light on a desktop and dark on a phone, and needs no scrolling sideways there. */
export async function expectAccessible(page: Page) {
  const { AxeBuilder } = await import("@axe-core/playwright");
  // The minified one is quicker to send to each page.
  const builder = createRequire(import.meta.url).resolve("@axe-core/playwright");
  const axeSource = readFileSync(createRequire(builder).resolve("axe-core/axe.min.js"), "utf8");
  for (const [colorScheme, width] of [
    ["dark", 360],
    ["light", 1280],
  ] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.setViewportSize({ width, height: 800 });
    const axe = new AxeBuilder({ page, axeSource }).setLegacyMode().options({ resultTypes: ["violations"] });
    // Only the colours can differ the second time.
    if (colorScheme === "light") axe.withRules("color-contrast");
    const { violations } = await axe.analyze();
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    expect(found, `${page.url()}, ${colorScheme}`).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), page.url()).toBeLessThanOrEqual(width);
  }
}

/** It answers every request at once, the autofill's too. */
export async function addVirtualAuthenticator(page: Page) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("WebAuthn.enable");
  await devTools.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
}

/** Makes this a browser that cannot offer passkeys in its autofill. */
export const withoutAutofill = (page: Page) =>
  page.addInitScript(() => {
    PublicKeyCredential.isConditionalMediationAvailable = async () => false;
  });
