import { ONCE_FIELD } from "@/lib/http/form-fields";
import { absoluteUrl } from "@/lib/http/urls";
import { Visit } from "@/lib/http/visit";
import { randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import type { TestBrowser } from "@/lib/testing/browser-session";

/** These fields, as a `<Form>` on a newly drawn page sends them. */
export const fromPage = (fields: Record<string, string | undefined> = {}) => ({
  ...fields,
  [ONCE_FIELD]: randomToken(),
});

/** Two clicks with JavaScript off. The browser drops the first answer with its cookies, and follows the second. */
export async function clickTwice(browser: TestBrowser, path: string, fields = {}, { atOnce = false } = {}) {
  const form = fromPage(fields);
  const dropped = (await browser.copy()).post(path, form);
  if (!atOnce) await dropped;
  const [first, second] = await Promise.all([dropped, browser.post(path, form)]);
  return { first, second };
}

/** Moves the user's last authentication back, so that it is not recent. */
export async function ageSessions(userId: string): Promise<void> {
  await db().session.updateMany({ where: { userId }, data: { authenticatedAt: new Date(Date.now() - 660_000) } });
}

/** What a page would get from this browser. */
export async function visitOf(browser: TestBrowser): Promise<Visit> {
  return new Visit(new Headers({ cookie: await browser.jar.getCookieString(absoluteUrl("/")) }));
}
