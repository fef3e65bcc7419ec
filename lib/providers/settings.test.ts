import { createPrivateKey, generateKeyPairSync } from "node:crypto";
import { describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { requestRevocation } from "@/lib/providers/oauth/revoke-request";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useStandIn } from "@/lib/testing/world";
import { useBuiltIn } from "@/tools/testing/built-in";
import { clientKey } from "@/tools/testing/company";
import { signInForGrant } from "@/tools/testing/grants";
import { findProvider, parseProviders } from "./registry";

useInbox();

const pemOf = ({ privateKey }) => privateKey.export({ type: "pkcs8", format: "pem" });
const key = createPrivateKey(clientKey.pem);
const site = "https://id.example";
const plain = { ISSUER: undefined, AUTHORIZATION_URL: site, TOKEN_URL: site, USERINFO_URL: site };

function parse(settings, id = "ACME") {
  const all = Object.entries({ ID: "client", SECRET: "a-secret", ISSUER: site, ...settings });
  return parseProviders(
    Object.fromEntries(all.flatMap(([name, value]) => (value ? [[`AUTH_${id}_${name}`, value]] : []))),
  );
}

test.each([
  [{ SECRET: clientKey.pem }, "SECRET is a private key"],
  [{ SECRET: clientKey.pem, CLIENT_AUTH: "post" }, "SECRET is a private key"],
  [{ SECRET: btoa(clientKey.pem) }, "SECRET is a private key"],
  [{ SECRET: clientKey.pem.replace(/-----.*-----/g, "") }, "SECRET is a private key"],
  [{ SECRET: JSON.stringify(key.export({ format: "jwk" })) }, "SECRET is a private key"],
  [{ CLIENT_AUTH: "private_key_jwt" }, "SECRET must be a private key"],
  [{ CLIENT_AUTH: "private_key_jwt", SECRET: pemOf(generateKeyPairSync("x25519")) }, "SECRET must be an RSA key"],
  [{ CLIENT_AUTH: "none" }, "SECRET is set, but"],
  [{ CLIENT_AUTH: "none", SECRET: undefined, PKCE: "false" }, "CLIENT_AUTH cannot be none without PKCE"],
  ...["state", "nonce", "redirect_uri", "code_challenge", "client_id", "scope", "request_uri", "%73tate"].map(
    (name) => [{ AUTHORIZATION_PARAMS: `a=1&${name}=x` }, "AUTHORIZATION_PARAMS cannot set"],
  ),
  [{ AUTHORIZATION_PARAMS: "response_mode=fragment" }, "AUTHORIZATION_PARAMS may set response_mode only"],
  [{ AUTHORIZATION_PARAMS: '{"a":1}' }, "AUTHORIZATION_PARAMS must be a query"],
  [{ DISCOVERY_URL: "http://id.example/discovery" }, "DISCOVERY_URL must be an https:// URL"],
  [{ ...plain, DISCOVERY_URL: site }, "DISCOVERY_URL does not apply"],
  [{ ...plain, USERINFO: "false" }, "USERINFO cannot be false"],
  [{ ...plain, CLAIMS: "roles=$access_token.roles" }, "CLAIMS cannot read $access_token"],
  [{ CLAIMS: "leak=$response.authed_user.access_token" }, "A token cannot be a claim"],
  [{ SCOPE_SEPARATOR: "and" }, "SCOPE_SEPARATOR must be one of"],
  [{ ALLOWED_DOMAINS: "example.com" }, "ALLOWED_DOMAINS admits only verified"],
  [{ ALLOWED_CLAIMS: "groups=staff" }, "ALLOWED_CLAIMS names a claim that is not read"],
  [{ ALLOWED_CLAIMS: "locale" }, "ALLOWED_CLAIMS must list claims and their values"],
  [{ ALLOWED_CLAIMS: "," }, "ALLOWED_CLAIMS must list claims and their values"],
  [{ ALLOWED_GROUPS: "staff" }, "ALLOWED_GROUPS would limit nobody"],
])("a wrong setting stops the start: %#", (settings, problem) => {
  expect(parse(settings).problems).toEqual([expect.stringContaining(problem)]);
});

describe("a client", () => {
  async function runWholeGrant(acme) {
    const grant = await signInForGrant(acme);
    await grant.expire();
    await grant.workingToken();
    await requestRevocation(findProvider("acme"), { refreshToken: await grant.refreshToken() });
    expect(acme.hasGrant(grant.person)).toBe(false);
    for (const { form, headers } of acme.requests())
      expect(form.client_secret ?? headers.authorization ?? "Bearer").toMatch(/^Bearer/);
  }

  test("with no secret signs in, refreshes and revokes", async () => {
    await runWholeGrant(await useStandIn("acme", { clientAuth: ["none"] }, { CLIENT_AUTH: "none", SECRET: "" }));
  });

  test.each([
    ["rsa", { privateKey: key, publicKey: clientKey.publicKey }],
    ["ec", generateKeyPairSync("ec", { namedCurve: "P-384" })],
    ["ed25519", generateKeyPairSync("ed25519")],
  ])("with an %s key does so too", async (_, pair) => {
    const options = { clientAuth: ["private_key_jwt"], clientKey: pair.publicKey };
    await runWholeGrant(await useStandIn("acme", options, { CLIENT_AUTH: "private_key_jwt", SECRET: pemOf(pair) }));
  });

  test("with a key has no secret that a provider's own requests could send", () => {
    const { providers } = parse({ CLIENT_AUTH: "private_key_jwt", SECRET: clientKey.pem }, "GITHUB");
    expect(providers[0].clientSecret).toBe("");
  });
});

test("extra parameters and the scope separator reach the provider", async () => {
  const AUTHORIZATION_PARAMS = "acr_values=a%20b&audience=https://api.example.com";
  const acme = await useStandIn(
    "acme",
    { kind: "oauth2" },
    { AUTHORIZATION_PARAMS, SCOPE: "read write", SCOPE_SEPARATOR: ";" },
  );
  const grant = await signInForGrant(acme);
  const asked = { acr_values: "a b", audience: "https://api.example.com", scope: "read;write" };
  expect(acme.requests("authorize")[0].query).toMatchObject(asked);
  await grant.expire();
  expect((await grant.workingToken()).scopes).toEqual(["read", "write"]);
});

test("Google is asked for an account at a confirmation, since it knows no prompt=login", async () => {
  const browser = await signedInBrowser(await useBuiltIn("google"), makePerson({ hd: "example.com" }));
  expect((await browser.post("/confirm/start", { provider: "google" })).query.prompt).toBe("select_account");
});

describe("a limit", () => {
  const errorOf = async (standIn, person) => (await new TestBrowser().signIn(standIn, makePerson(person))).query.error;

  test("to domains takes only verified email addresses, whose owners join while registration is closed", async () => {
    useConfig({ openRegistration: false });
    const acme = await useStandIn("acme", {}, { ALLOWED_DOMAINS: "Example.com" });
    for (const person of [
      { email_verified: false },
      { email: undefined },
      { email: "mira@notexample.com" },
      { email: "mira@sub.example.com" },
      { email: "mira@other.example", userinfo: { email: "mira@example.com", email_verified: undefined } },
    ]) {
      expect(await errorOf(acme, person)).toBe("not_admitted");
    }
    await signedInBrowser(acme);
  });

  test("to domains works at a built-in provider, by its own rule of what is verified", async () => {
    const discord = await useBuiltIn("discord", {}, { ALLOWED_DOMAINS: "example.com" });
    expect(await errorOf(discord, { email_verified: false })).toBe("not_admitted");
    await signedInBrowser(discord);
  });

  test("to claims wants one value of each, at every sign-in", async () => {
    const ALLOWED_CLAIMS = "groups=staff,groups=CN=Admins,level=3";
    const acme = await useStandIn("acme", {}, { CLAIMS: "groups,level", ALLOWED_CLAIMS });
    const person = makePerson({ level: 3 });
    for (const groups of ["staff", ["a", "CN=Admins"], { staff: {} }])
      await signedInBrowser(acme, { ...person, groups });
    for (const changes of [{}, { groups: "staffer" }, { groups: { staff: false } }, { groups: "staff", level: 2 }]) {
      expect(await errorOf(acme, { ...person, ...changes })).toBe("not_admitted");
    }
  });
});
