import { spawn } from "node:child_process";
import { createServer } from "node:http";
import * as oidc from "openid-client";
import { freePort, listen } from "@/lib/dev/ports";
import { stopProgram, waitForAnswer } from "@/lib/dev/programs";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, expectHeading, press, pressAndConfirm } from "@/lib/testing/steps";
import { createClient } from "./clients";

const discover = (url, id) =>
  oidc.discovery(new URL(url), id, undefined, undefined, { execute: [oidc.allowInsecureRequests] });

test("an administrator registers an app, allows it in the browser and on a device, and revokes it", async ({
  page,
  signInAs,
  startApp,
}) => {
  const { url } = await startApp({ TEST_CONFIG: "features" });
  const user = await signInAs({ roles: ["Admin"] });
  const me = ({ access_token }) => fetch(`${url}/api/me`, { headers: { authorization: `Bearer ${access_token}` } });
  const tool = createServer((_, response) => response.end("Done"));
  const redirect_uri = `http://127.0.0.1:${await listen(tool.unref())}/callback`;

  await page.goto(`${url}/admin/oauth-clients`);
  await page.getByLabel("Name").fill("Quill");
  await page.getByLabel("Redirect URIs").fill("javascript:alert(1)");
  await page.getByLabel("device flow").check();
  await press(page, "Register");
  await expect(page.getByLabel("Redirect URIs")).toHaveAttribute("aria-invalid", "true");
  await page.getByLabel("Redirect URIs").fill("http://127.0.0.1/callback");
  await press(page, "Register");
  const client = await discover(url, await page.locator("dd code").nth(1).innerText());
  await expectAccessible(page);

  const pkceCodeVerifier = oidc.randomPKCECodeVerifier();
  const code_challenge = await oidc.calculatePKCECodeChallenge(pkceCodeVerifier);
  const asked = { redirect_uri, scope: "openid email", code_challenge, code_challenge_method: "S256" };
  await page.goto(oidc.buildAuthorizationUrl(client, asked).href);
  await expect(page.locator("dl")).toContainText(/Quill.*See your email address.*127\.0\.0\.1/);
  await expect(page.getByText("Not verified")).toHaveCount(0);
  await expectAccessible(page);
  await press(page, "Allow");
  await page.waitForURL(`${redirect_uri}?*`);
  const tokens = await oidc.authorizationCodeGrant(client, new URL(page.url()), { pkceCodeVerifier });
  expect((await (await me(tokens)).json()).user).toEqual({ id: user.id, email: user.email });

  const device = await oidc.initiateDeviceAuthorization(client, { scope: "profile" });
  await page.goto(device.verification_uri_complete);
  await expectAccessible(page);
  await press(page, "Continue");
  await expect(page.locator("dl")).toContainText(device.user_code);
  await press(page, "Allow");
  await expect(page.getByText("Your device has access")).toBeVisible();
  expect((await me(await oidc.pollDeviceAuthorizationGrant(client, { ...device, interval: 0 }))).status).toBe(200);

  await page.goto(`${url}/security/apps`);
  await expect(page.getByText("Last used")).toBeVisible();
  await expectAccessible(page);
  await pressAndConfirm(page, "Revoke");
  await expect(page.getByText("You have allowed no app.")).toBeVisible();
  expect((await me(tokens)).status).toBe(401);

  const stranger = { client_name: "<b>Quill</b>", redirect_uris: [redirect_uri], token_endpoint_auth_method: "none" };
  const options = { execute: [oidc.allowInsecureRequests] };
  const agent = await oidc.dynamicClientRegistration(new URL(url), stranger, undefined, options);
  await page.goto(oidc.buildAuthorizationUrl(agent, { ...asked, response_mode: "form_post" }).href);
  await expect(page.locator("dl")).toContainText("<b>Quill</b> Not verified");
  await press(page, "Deny");
  await page.waitForURL(redirect_uri);
});

const oauth2Proxy = process.env.TEST_OAUTH2_PROXY;

// Needs the oauth2-proxy program: see docs/oauth-server.md.
test("the real oauth2-proxy lets a user through to the site behind it", async ({ page, signInAs, startApp }) => {
  test.skip(!oauth2Proxy, "TEST_OAUTH2_PROXY is not set.");
  const { url } = await startApp({ TEST_CONFIG: "features" });
  const user = await signInAs();
  const site = createServer(({ headers }, response) =>
    response.end(`${headers["x-forwarded-email"]} ${headers["x-forwarded-groups"]}`),
  );
  const address = `127.0.0.1:${await freePort()}`;
  const redirectUri = `http://${address}/oauth2/callback`;
  const made = await createClient({ name: "Wiki", redirectUris: [redirectUri], confidential: true }, { actor: "cli" });
  const flags = {
    provider: "oidc",
    "oidc-issuer-url": url,
    "client-id": made.clientId,
    "client-secret": made.clientSecret,
    "code-challenge-method": "S256",
    "redirect-url": redirectUri,
    scope: "openid email profile roles",
    "oidc-groups-claim": "roles",
    "http-address": address,
    upstream: `http://127.0.0.1:${await listen(site.unref())}`,
    "email-domain": "*",
    "cookie-secret": "a-cookie-secret-for-tests-only!!",
    "cookie-secure": false,
    "skip-provider-button": true,
  };
  const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
  const proxy = spawn(oauth2Proxy, args, { stdio: ["ignore", "ignore", "inherit"] });
  try {
    await waitForAnswer(proxy, `http://${address}/ping`);
    await page.goto(`http://${address}/`);
    await expectHeading(page, "Allow this app?");
    await press(page, "Allow");
    await expect(page.locator("body")).toHaveText(`${user.email} Visitor`);
  } finally {
    await stopProgram(proxy);
  }
});
