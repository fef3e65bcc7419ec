import { findOrInstallBrowser } from "@/lib/testing/browser";

export default async function setup() {
  // Each worker inherits this, and reads playwright.config.ts again.
  process.env.TEST_BROWSER = await findOrInstallBrowser();
}
