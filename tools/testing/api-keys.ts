import { listKeys } from "@/lib/features/api-keys/list";
import { takeNewKey } from "@/lib/features/api-keys/show-once";
import { loadSession } from "@/lib/sessions/read";
import type { TestBrowser } from "@/lib/testing/browser-session";
import { visitOf } from "./forms";

/** The new key that a page of keys would show this browser now. */
export async function shownKey(browser: TestBrowser): Promise<string | null> {
  const visit = await visitOf(browser);
  const signedIn = await loadSession(visit);
  return signedIn && takeNewKey(visit, signedIn.id, await listKeys({ userId: signedIn.user.id }));
}

/** Sends the form for a new key: `makeKey(browser, { "scope.notes:read": "on" })`. */
export async function makeKey(browser: TestBrowser, form = {}, page = "/security/api-keys"): Promise<string> {
  const { url } = await browser.post(`${page}/create`, { name: "Script", ...form });
  const key = await shownKey(browser);
  if (!key) throw new Error(`No key was made. The browser is at ${url}`);
  return key;
}
