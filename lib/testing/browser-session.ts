import { CookieJar } from "tough-cookie";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import type { Person } from "@/lib/dev/stand-ins/person";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { absoluteUrl, localPath } from "@/lib/http/urls";
import { settings } from "@/lib/platform/config/settings";
import type { Session } from "@/lib/sessions/shape";
import { type MadeUpUser, makeUpSession } from "./made-up-user";
import { dispatch } from "./routes";

type Form = Record<string, string | undefined>;

/** Where redirects have led: to one of our pages, to another site, or to a route's own answer. */
export type Landing = { url: URL; page: string; query: Form; response: Response };

/** A browser for Vitest. It keeps cookies and calls the app's route handlers in this process, but renders no page. */
export class TestBrowser {
  jar = new CookieJar(undefined, { prefixSecurity: "strict" });
  /** The last landing. */
  at!: Landing;

  /** `headers` go with every request. */
  constructor(readonly headers: Record<string, string> = {}) {}

  /** One request, with no redirect followed. A page answers 200 with no body. */
  async fetch(path: string | URL, init: RequestInit = {}): Promise<Response> {
    const url = absoluteUrl(String(path));
    const headers = new Headers({ cookie: await this.jar.getCookieString(url), ...this.headers });
    for (const [name, value] of new Headers(init.headers)) headers.set(name, value);
    const response = (await dispatch(new Request(url, { ...init, headers }))) ?? new Response(null);
    for (const cookie of response.headers.getSetCookie()) await this.jar.setCookie(cookie, url);
    return response;
  }

  /** Follows redirects within the app. It stops where one leads to another site, such as a provider. */
  async get(path: string | URL, init?: RequestInit): Promise<Landing> {
    let url = new URL(absoluteUrl(String(path)));
    let response = await this.fetch(url, init);
    for (let location = response.headers.get("location"); location; location = response.headers.get("location")) {
      url = new URL(location, url);
      if (url.origin !== settings().AUTH_URL) break;
      response = await this.fetch(url);
    }
    const page = localPath(url)?.replace(/[?#].*/, "") ?? url.pathname;
    this.at = { url, page, query: Object.fromEntries(url.searchParams), response };
    return this.at;
  }

  post(path: string, form: Form = {}, headers: Record<string, string> = {}): Promise<Landing> {
    const body = new URLSearchParams(
      Object.entries(form).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
    );
    return this.get(path, { method: "POST", body, headers: { origin: settings().AUTH_URL, ...headers } });
  }

  /** Sends a form of the page at which the attempt is paused: `submit({ code })`. */
  submit(form: Form = {}, verb = "submit"): Promise<Landing> {
    return this.post(`${this.at.page}/${verb}`, { attempt: this.at.query.attempt, ...form });
  }

  /** Approves at the provider to which `from` has led, and comes back. */
  async approve(standIn: StandIn, person?: Person, from = this.at): Promise<Landing> {
    if (from.url.origin === settings().AUTH_URL) return from;
    const { url, form } = await standIn.visit(from.url.href, person);
    const back = await (form ? this.post(String(url), Object.fromEntries(form), { origin: "null" }) : this.get(url));
    // Keycloak gets a second request, for `offline_access`, at which nobody is asked anything.
    const asksOffline = ({ query }: Landing) => query.scope?.includes("offline_access");
    return asksOffline(back) && !asksOffline(from) ? this.approve(standIn, person, back) : back;
  }

  /** Presses the provider's button and approves there. It stops at the first page. */
  async through(standIn: StandIn, person?: Person, form: Form = {}): Promise<Landing> {
    return this.approve(
      standIn,
      person,
      await this.post(lanyardPath("/sign-in/start"), { provider: standIn.id, ...form }),
    );
  }

  /** The same, and sends the welcome form if it comes up. */
  async signIn(standIn: StandIn, person = standIn.person, form: Form = {}): Promise<Landing> {
    const { page } = await this.through(standIn, person, form);
    return page === lanyardPath("/sign-in/welcome")
      ? this.submit({ name: person.name ?? "Mira Holt", email: person.email })
      : this.at;
  }

  async link(standIn: StandIn, person?: Person): Promise<Landing> {
    return this.approve(standIn, person, await this.post(lanyardPath("/link-account/link"), { provider: standIn.id }));
  }

  async session(): Promise<Session | null> {
    return (await this.fetch("/api/auth/session")).json();
  }

  async userId(): Promise<string> {
    const session = await this.session();
    if (!session) throw new Error(`Nobody is signed in. The browser is at ${this.at?.url}`);
    return session.user.id;
  }

  /** Another browser that has this one's cookies as they are now. */
  async copy(): Promise<TestBrowser> {
    return Object.assign(new TestBrowser(this.headers), { jar: await this.jar.clone(), at: this.at });
  }
}

/** A new browser in which this person has signed in. */
export async function signedInBrowser(standIn: StandIn, person?: Person): Promise<TestBrowser> {
  const browser = new TestBrowser();
  await browser.signIn(standIn, person);
  await browser.userId();
  return browser;
}

/** A new browser in which a made-up user is signed in, with no provider involved. */
export async function signInAs(user?: MadeUpUser): Promise<TestBrowser> {
  const browser = new TestBrowser();
  const { cookie } = await makeUpSession(user);
  await browser.jar.setCookie(`${cookie.name}=${cookie.value}; Path=/; Secure`, settings().AUTH_URL);
  return browser;
}
