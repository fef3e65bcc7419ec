import { decodeJwt } from "jose";
import * as oidc from "openid-client";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { useInbox } from "@/lib/testing/world";

const inbox = useInbox();
const PASSWORD = "plum ferry lantern oxide";
const newAddress = () => `${crypto.randomUUID()}@example.com`;

/** A route works out its paths as it loads, so each layout gets modules of its own. */
async function loadApp(pathPrefix) {
  vi.resetModules();
  const { config } = await import("#owner/lanyard.config");
  Object.assign(config, { pathPrefix, features: { organizations: true, oauthServer: true } });
  return {
    ...(await import("@/lib/testing/browser-session")),
    ...(await import("@/lib/testing/world")),
    ...(await import("@/lib/platform/config/settings")),
    ...(await import("@/lib/platform/db/client")),
    ...(await import("@/lib/providers/oauth/product")),
    ...(await import("@/lib/ui/button")),
    ...(await import("@/lib/ui/form")),
    ...(await import("@/tools/testing/oauth-client")),
    ...(await import("./urls")),
  };
}

describe.each([
  { pathPrefix: "/account", basePath: "" },
  // A base path that is spelled as one of our pages must not be taken for that page.
  { pathPrefix: "", basePath: "/sign-in" },
  { pathPrefix: "/my/account", basePath: "/portal" },
])("with pathPrefix $pathPrefix and basePath $basePath", ({ pathPrefix, basePath }) => {
  const site = `http://localhost:3000${basePath}`;
  const ours = site + pathPrefix;
  const at = ({ url }) => url.origin + url.pathname;
  let app;

  beforeAll(async () => {
    app = await loadApp(pathPrefix);
  });
  beforeEach(() => {
    vi.stubEnv("LANYARD_BASE_PATH", basePath);
    app.useSettings({ AUTH_URL: site, AUTH_RATE_LIMIT: "off" });
  });
  afterEach(() => vi.unstubAllEnvs());

  test("a provider's sign-in ends at the owner's own /admin, and linking ends at our page", async () => {
    const [acme, beta] = [await app.useStandIn("acme"), await app.useStandIn("beta")];
    const browser = new app.TestBrowser();
    const { query } = await browser.post(`${ours}/sign-in/start`, { provider: "acme", returnTo: "/admin" });
    expect(query.redirect_uri).toBe(`${site}/api/auth/callback/acme`);
    const email = newAddress();
    expect(at(await browser.approve(acme, { ...acme.person, sub: email, email }))).toBe(`${ours}/sign-in/welcome`);
    expect(at(await browser.submit({ name: "Mira Holt", email }))).toBe(`${site}/admin`);

    const linked = await browser.link(beta, { ...beta.person, sub: email });
    expect([at(linked), linked.query.notice]).toEqual([`${ours}/link-account`, "linked"]);
  });

  test("a sign-up with a password and a mailed code, a wrong password, and the right one", async () => {
    const [browser, email] = [new app.TestBrowser(), newAddress()];
    const form = { name: "Mira Holt", email, password: PASSWORD };
    expect(at(await browser.post(`${ours}/sign-up/submit`, form))).toBe(`${ours}/sign-in/code`);
    await browser.submit({ code: await inbox.nextCode(email) });
    const userId = await browser.userId();
    expect((await browser.post(`${ours}/sign-out/submit`)).url.href).toBe(new URL(site).href);

    const refused = await browser.post(`${ours}/sign-in/start`, { email, password: "wrong", returnTo: "/notes?a=1" });
    expect([at(refused), refused.query.returnTo]).toEqual([`${ours}/sign-in`, "/notes?a=1"]);
    // next-auth/react names the page by its whole URL.
    const { url } = await browser.post(`${ours}/sign-in/start`, { ...form, returnTo: `${site}/notes?a=1` });
    expect([url.href, await browser.userId()]).toEqual([`${site}/notes?a=1`, userId]);
  });

  test("an organization's invitation links to our page, where it is accepted", async () => {
    const [owner, email, slug] = [await app.signInAs(), newAddress(), `org-${Date.now()}`];
    expect(at(await owner.post(`${ours}/orgs/new/submit`, { name: "Acme", slug }))).toBe(`${ours}/orgs/${slug}`);
    const invited = await owner.post(`${ours}/orgs/${slug}/members/invite`, { email, role: "member" });
    expect([at(invited), invited.query.notice]).toEqual([`${ours}/orgs/${slug}/members`, "invited"]);
    expect((await inbox.nextMail(email)).text).toContain(`${ours}/invitations`);

    const { id } = await app.db().invitation.findFirstOrThrow({ where: { email } });
    const stranger = await new app.TestBrowser().post(`${ours}/invitations/accept`, { id });
    expect(at(stranger)).toBe(`${ours}/sign-in`);
    expect(stranger.query.returnTo).toContain(`${pathPrefix}/invitations`);
    const accepted = await (await app.signInAs({ email })).post(`${ours}/invitations/accept`, { id });
    expect([at(accepted), accepted.query.notice]).toEqual([`${ours}/orgs/${slug}`, "invitation_accepted"]);
  });

  test("an app finds the OAuth server, gets consent on our page, and uses its token", async () => {
    const [browser, client] = [await app.signInAs(), await app.registeredClient()];
    expect(client.serverMetadata()).toMatchObject({ issuer: site, jwks_uri: `${site}/.well-known/jwks.json` });
    expect(at(await app.ask(new app.TestBrowser(), client))).toBe(`${ours}/sign-in`);
    const asked = await app.ask(browser, client, { resource: `${site}/api/me` });
    expect(at(asked)).toBe(`${ours}/oauth/consent`);
    await browser.post(`${ours}/oauth/consent/answer`, { request: asked.query.request, answer: "allow" });
    const headers = { authorization: `Bearer ${(await asked.redeem()).access_token}` };
    expect((await (await app.appFetch(`${site}/api/me`, { headers })).json()).user.id).toBe(await browser.userId());

    const grant_types = ["urn:ietf:params:oauth:grant-type:device_code"];
    const tool = await app.registeredClient({ grant_types, response_types: [], redirect_uris: [] });
    expect((await oidc.initiateDeviceAuthorization(tool, {})).verification_uri).toBe(`${ours}/oauth/device`);
  });

  test("without the OAuth server, discovery names the issuer that the app's JWTs have", async () => {
    app.useConfig({ features: {} });
    const browser = await app.signInAs();
    const { issuer } = await (await browser.fetch("/.well-known/openid-configuration")).json();
    const { accessToken } = await (await browser.fetch("/api/v1/token", { method: "POST" })).json();
    expect([issuer, decodeJwt(accessToken).iss]).toEqual([site, site]);
  });

  test("a provider's own paths get no prefix, so Auth0 is still recognized", () => {
    const issuer = "https://acme.example";
    const metadata = { jwks_uri: `${issuer}/.well-known/jwks.json`, token_endpoint: `${issuer}/oauth/token` };
    expect(app.productOf(metadata)).toBe("auth0");
  });

  test("an owner's link and form get the base path alone", () => {
    const link = (href) => renderToStaticMarkup(createElement(app.ButtonLink, { href }));
    expect(link("/admin")).toContain(`href="${basePath}/admin"`);
    expect(link("//example.com/admin")).toContain('href="//example.com/admin"');
    const form = renderToStaticMarkup(createElement(app.Form, { action: "/notes/add" }));
    expect(form).toContain(`action="${basePath}/notes/add"`);
  });

  test("returnTo cannot leave the app", () => {
    for (const path of ["/.//example.com", `${site}//example.com`, "https://example.com/portal"]) {
      expect(app.safeReturnTo(path), path).toBe("/");
    }
    for (const path of ["/../other", "/%2e%2e/other", "http://localhost:3000/other"]) {
      expect(app.safeReturnTo(path), path).toBe(basePath ? "/" : "/other");
    }
  });

  test("an AUTH_URL with any other path stops the start", () => {
    vi.stubEnv("AUTH_URL", "http://localhost:3000/auth");
    expect(app.parseSettings().problems).toEqual([expect.stringContaining(`AUTH_URL must be ${site},`)]);
  });
});
