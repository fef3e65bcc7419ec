import Auth0 from "@auth/core/providers/auth0";
import AzureADB2C from "@auth/core/providers/azure-ad-b2c";
import AzureDevOps from "@auth/core/providers/azure-devops";
import Credentials from "@auth/core/providers/credentials";
import GitHub from "@auth/core/providers/github";
import Google from "@auth/core/providers/google";
import Keycloak from "@auth/core/providers/keycloak";
import MicrosoftEntraID from "@auth/core/providers/microsoft-entra-id";
import Okta from "@auth/core/providers/okta";
import Resend from "@auth/core/providers/resend";
import { expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { expireTokens, useBuiltIn } from "@/tools/testing/built-in";
import { signInForGrant } from "@/tools/testing/grants";
import { parseProviders } from "./registry";

const client = { clientId: "client", clientSecret: "secret" };
const issuer = "https://id.example.com";
const tenant = "3f2b8c1e-5d47-4a90-b6e3-7c1d9a0f4e52";
const settingsOf = (id, more = {}) =>
  Object.fromEntries(
    Object.entries({ ID: "set-client", SECRET: "set-secret", ...more }).map(([name, value]) => [
      `AUTH_${id}_${name}`,
      value,
    ]),
  );

function parse(providers, environment = {}) {
  useConfig({ providers });
  return parseProviders(environment);
}

const start = async (provider) => (await new TestBrowser().post("/sign-in/start", { provider })).query;

test.each([
  ["a function, by settings", Okta, settingsOf("OKTA", { ISSUER: issuer }), { id: "okta", clientId: "set-client" }],
  ["options alone", Okta({ ...client, issuer }), {}, { id: "okta", ...client }],
  ["options over settings", Okta({ ...client, issuer }), settingsOf("OKTA", { ISSUER: "https://a.example" }), client],
  [
    "options and settings",
    Auth0({ authorization: { params: { audience: "api" } } }),
    settingsOf("AUTH0", { ISSUER: issuer }),
    { authorizationParams: { audience: "api" }, scopes: ["openid", "profile", "email"] },
  ],
  ["a plain object", { id: "myIdp", name: "Mine", type: "oidc", issuer, ...client }, {}, { id: "myidp", name: "Mine" }],
  ["its stock id's settings", Keycloak({ id: "staff" }), settingsOf("KEYCLOAK", { ISSUER: issuer }), { id: "staff" }],
])("a provider is turned on as %s", (_how, provider, environment, expected) => {
  expect(parse([provider], environment)).toMatchObject({ problems: [], providers: [{ issuer, ...expected }] });
});

test("a provider with neither an id nor a secret is off", () => {
  expect(parse([Okta, GitHub, Auth0({ issuer })])).toEqual({ problems: [], providers: [] });
});

test("a built-in provider takes the options, and keeps its own rules", () => {
  const authorization = { params: { scope: "repo", allow_signup: "false" } };
  const { providers, problems } = parse([GitHub({ ...client, authorization, enterprise: { baseUrl: issuer } })]);
  expect(problems).toEqual([]);
  expect(providers).toMatchObject([
    {
      ...client,
      issuer: `${issuer}/login/oauth`,
      scopes: ["read:user", "user:email", "repo"],
      authorizationParams: { allow_signup: "false" },
      revoke: expect.any(Function),
    },
  ]);
});

test.each([
  ["MICROSOFT_ENTRA_ID", { ISSUER: `https://login.microsoftonline.com/${tenant}/v2.0` }],
  ["MICROSOFT", { TENANT: tenant }],
])("Entra's default issuer does not hide the tenant in AUTH_%s_…", (id, more) => {
  for (const entry of [MicrosoftEntraID, MicrosoftEntraID({})]) {
    const { providers, problems } = parse([entry], settingsOf(id, more));
    expect([problems, providers.map(({ id }) => id)]).toEqual([[], ["microsoft"]]);
    expect(providers[0].admits({ tid: tenant.replace("3", "4") })).toBe(false);
  }
});

test.each([
  [[Credentials({})], "set `passwords: true`"],
  [[Resend], "set SMTP_URL"],
  [[{ id: "passkey", name: "Passkey", type: "webauthn" }], "set `passkeys: true`"],
  [[undefined], "providers[0] in lanyard.config.ts is not an Auth.js provider"],
  [[Okta, Okta], 'providers[1] in lanyard.config.ts is a second "okta"'],
  [[Okta(client)], "AUTH_OKTA_ISSUER"],
  [[Okta({ clientId: "client", issuer })], "AUTH_OKTA_SECRET is not set"],
  [[Okta({ ...client, issuer, allowDangerousEmailAccountLinking: true })], "AUTH_OKTA_AUTO_LINK"],
  [[Google({ ...client, profile: (profile) => profile })], "The option profile of google"],
  [[Google({ ...client, authorization: "https://a.example/authorize" })], "The option authorization.url of google"],
  [[GitHub({ ...client, issuer })], "github's issuer in lanyard.config.ts does not apply"],
  [[AzureDevOps(client)], "token.request"],
])("what cannot work is named at the start: %#", (providers, problem) => {
  expect(parse(providers).problems).toEqual([expect.stringContaining(problem)]);
});

test("an id with dashes keeps its redirect URI, and either id finds its tokens", async () => {
  useConfig({ providers: [AzureADB2C] });
  const standIn = await useStandIn("azure_ad_b2c");
  expect((await start("azure-ad-b2c")).redirect_uri).toBe("http://localhost:3000/api/auth/callback/azure-ad-b2c");
  const { user } = await (await signedInBrowser(standIn)).session();
  await expireTokens(standIn, user.id);
  for (const id of ["azure-ad-b2c", "azure_ad_b2c"]) {
    expect(standIn.accepts((await getAccessToken(user.id, id)).accessToken)).toBe(true);
  }
});

test("microsoft-entra-id is the built-in Microsoft, at Auth.js's redirect URI", async () => {
  useConfig({ providers: [MicrosoftEntraID] });
  const standIn = await useBuiltIn("microsoft");
  expect((await start("microsoft-entra-id")).redirect_uri).toMatch(/\/callback\/microsoft-entra-id$/);
  expect((await (await signedInBrowser(standIn)).session()).provider).toBe("microsoft");
});

test.each([
  ["providers", ({ email }) => `staff-${email}`],
  ["presets", ({ sub }) => sub],
])("the subject of an OpenID provider with a `profile` under %s", async (key, subjectOf) => {
  const profile = ({ email }) => ({ id: `staff-${email}`, email, role: "editor" });
  useConfig({ [key]: [(options) => Keycloak({ ...options, profile })] });
  const standIn = await useStandIn("keycloak", {}, { CLAIMS: "role" });
  const person = makePerson();
  const { user, claims } = await (await signedInBrowser(standIn, person)).session();
  const account = await db().account.findFirstOrThrow({ where: { userId: user.id } });
  expect([account.providerAccountId, claims["urn:keycloak:role"]]).toEqual([subjectOf(person), "editor"]);
});

test("a refresh's ID token is read where `profile` takes the subject from userinfo", async () => {
  const profile = ({ email }) => ({ id: `staff-${email}`, email });
  useConfig({ providers: [(options) => Keycloak({ ...options, idToken: false, profile })] });
  const standIn = await useStandIn("keycloak", { refresh: "rotate" }, { CLAIMS: "team" });
  const grant = await signInForGrant(standIn, makePerson({ idToken: { team: "old" } }));
  standIn.remember({ ...grant.person, idToken: { team: "new" } });
  await grant.expire();
  await grant.workingToken();
  await finishBackgroundWork();
  expect((await grant.browser.session()).claims["urn:keycloak:team"]).toBe("new");
});
