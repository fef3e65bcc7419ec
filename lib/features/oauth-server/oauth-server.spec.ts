import { createServer } from "node:http";
import * as oidc from "openid-client";
import { listen } from "@/lib/dev/ports";
import { expect, test } from "@/lib/testing/fixtures";
import { expectAccessible, press, pressAndConfirm } from "@/lib/testing/steps";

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
  await page.getByLabel("Redirect URIs").fill("http://127.0.0.1/calback");
  await press(page, "Register");
  const client = await discover(url, await page.locator("dd code").nth(1).innerText());
  await expectAccessible(page);
  await page.reload();
  await expect(page.locator("dd code")).toHaveCount(0);
  await page.getByRole("link", { name: "Edit" }).last().click();
  await expect(page.getByLabel("device flow")).toBeChecked();
  await page.getByLabel("Redirect URIs").fill("http://127.0.0.1/callback");
  await expectAccessible(page);
  await press(page, "Save");

  const pkceCodeVerifier = oidc.randomPKCECodeVerifier();
  const code_challenge = await oidc.calculatePKCECodeChallenge(pkceCodeVerifier);
  const asked = { redirect_uri, scope: "openid email roles claims", code_challenge, code_challenge_method: "S256" };
  await page.goto(oidc.buildAuthorizationUrl(client, asked).href);
  await expect(page.locator("dl")).toContainText(/Quill.*See your email address.*127\.0\.0\.1/);
  await expect(page.getByText("Not verified")).toHaveCount(0);
  await expectAccessible(page);
  await page.getByRole("checkbox").first().uncheck();
  await press(page, "Allow");
  await page.waitForURL(`${redirect_uri}?*`);
  const tokens = await oidc.authorizationCodeGrant(client, new URL(page.url()), { pkceCodeVerifier });
  expect(tokens.scope).toBe("openid email claims");
  expect((await (await me(tokens)).json()).user).toEqual({ id: user.id, email: user.email });

  const device = await oidc.initiateDeviceAuthorization(client, { scope: "profile" });
  await page.goto(device.verification_uri_complete);
  await expectAccessible(page);
  await press(page, "Continue");
  await expect(page.locator("dl")).toContainText(device.user_code);
  await press(page, "Allow");
  await expect(page.getByText("Your device has access")).toBeVisible();
  expect((await me(await oidc.pollDeviceAuthorizationGrant(client, { ...device, interval: 0 }))).status).toBe(200);

  await page.goto(`${url}/admin/users/${user.id}`);
  await expect(page.getByText("Know which account is yours")).toBeVisible();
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

  await page.goto(oidc.buildAuthorizationUrl(agent, { ...asked, prompt: "login" }).href);
  await page.getByRole("link", { name: "Not now" }).click();
  await page.waitForURL(`${redirect_uri}?error=access_denied*`);

  // The page is now on the tool's origin, as an agent in a web page would be.
  const found = await page.evaluate(async (mcp) => {
    const headers = { authorization: "Bearer expired", "mcp-protocol-version": "2025-06-18" };
    const challenge = (await fetch(mcp, { method: "POST", headers })).headers.get("www-authenticate");
    return (await fetch(/resource_metadata="(.*?)"/.exec(challenge)[1], { headers })).json();
  }, `${url}/api/mcp`);
  expect(found.resource).toBe(`${url}/api/mcp`);
});
