// Each test follows the advice of a refusal, as a visitor would.

import { expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { absoluteUrl } from "@/lib/http/urls";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { sealScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { useBuiltIn } from "@/tools/testing/built-in";

const nextPrompt = async (browser, provider) => (await browser.post("/sign-in/start", { provider })).query.prompt;

test("after an account is not allowed, the provider is asked once to offer a choice", async () => {
  const google = await useBuiltIn("google", {}, { ALLOWED_DOMAINS: "acme.example" });
  const browser = new TestBrowser();
  expect((await browser.signIn(google, makePerson())).query.error).toBe("not_admitted");
  expect([await nextPrompt(browser, "google"), await nextPrompt(browser, "google")]).toEqual([
    "select_account",
    undefined,
  ]);
});

test.each([
  ["not_admitted", { hooks: { admit: () => false } }],
  ["registration_closed", { openRegistration: false }],
])("so it is after %s from a later stage", async (error, config) => {
  const acme = await useStandIn();
  useConfig(config);
  const browser = new TestBrowser();
  expect((await browser.signIn(acme, makePerson())).query.error).toBe(error);
  expect(await nextPrompt(browser, "acme")).toBe("login");
});

test("so it is after reconnecting with somebody else's account", async () => {
  const github = await useBuiltIn("github");
  const browser = await signedInBrowser(github, makePerson());
  const demand = sealScopeRequest(await browser.userId(), { provider: "github", scopes: ["repo"] });
  const reconnect = () => browser.post("/connect/start", { demand });
  expect((await browser.approve(github, makePerson(), await reconnect())).query.error).toBe("wrong_account");
  expect((await reconnect()).query.prompt).toBe("select_account");
});

test.each([
  ["same-origin", 303],
  ["same-site", 403],
  ["cross-site", 403],
  [undefined, 403],
])("a form under Referrer-Policy: no-referrer, with Sec-Fetch-Site: %s, gets %i", async (site, status) => {
  await useStandIn();
  const headers = { origin: "null", ...(site && { "sec-fetch-site": site }) };
  const { response } = await new TestBrowser().post("/sign-in/start", { provider: "acme" }, headers);
  expect(response.status).toBe(status);
});

test("a form on another of the site's host names leads to the right one", async () => {
  useSettings({ AUTH_URL: "https://app.example.com" });
  const headers = { origin: "https://www.app.example.com", "sec-fetch-site": "same-origin", accept: "text/html" };
  const { response } = await new TestBrowser().post("/sign-in/start", {}, headers);
  expect([response.status, await response.text()]).toEqual([
    403,
    expect.stringContaining(`href="${absoluteUrl("/")}"`),
  ]);
});
