import { CookieJar } from "tough-cookie";

type Choice = { person: string; scope?: "calendar" } | { cancel: "" };

/**
 * Does at a local provider what a browser would: opens the authorization URL, sends the picker's form, and returns the
 * app's callback URL without opening it. Pass one `jar` to several calls to stay the same browser.
 */
export async function pickPerson(authorizationUrl: string | URL, form: Choice, jar = new CookieJar()): Promise<URL> {
  const { origin } = new URL(authorizationUrl);

  async function follow(url: URL, body?: URLSearchParams): Promise<URL> {
    if (url.origin !== origin) return url;
    const headers = { cookie: await jar.getCookieString(url.href) };
    const response = await fetch(url, { method: body ? "POST" : "GET", body, headers, redirect: "manual" });
    for (const cookie of response.headers.getSetCookie()) await jar.setCookie(cookie, url.href);
    const page = await response.text();
    if (response.ok) return url;
    const location = response.headers.get("location");
    if (location) return follow(new URL(location, url));
    throw new Error(`The provider answered ${response.status}: ${page.match(/<main>(.*)<\/main>/s)?.[1] ?? page}`);
  }

  return follow(await follow(new URL(authorizationUrl)), new URLSearchParams(form));
}
