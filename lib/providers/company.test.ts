import { decodeJwt } from "jose";
import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { eventTypes } from "@/lib/providers/oauth/shared-signals";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useSettings } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { profiles } from "@/tools/stand-ins/company/profiles";
import { expireTokens } from "@/tools/testing/built-in";
import { clientKey, useCompany } from "@/tools/testing/company";
import { postEvent } from "@/tools/testing/security-events";

const inbox = useInbox();
const ids = Object.keys(profiles);

beforeEach(() =>
  useConfig({ roles: ids.map((id) => ({ claim: `urn:${id}:roles`, value: "editor", role: "Editor" })) }),
);

async function join(standIn, person = makePerson({ groups: ["editor", "staff"] })) {
  const browser = new TestBrowser();
  expect((await browser.signIn(standIn, person)).page).toBe("/sign-in/code");
  await browser.submit({ code: await inbox.nextCode(person.email) });
  return { browser, person, userId: await browser.userId() };
}

test.each(ids)("the recipe for %s gives sign-in, roles, refresh and confirmation", async (id) => {
  const standIn = await useCompany(id);
  const { browser, person, userId } = await join(standIn);
  const { user, claims } = await browser.session();
  expect(user.roles).toContain("Editor");
  expect(claims).toMatchObject({ [`urn:${id}:name`]: person.name, [`urn:${id}:email`]: person.email });

  for (const _ of ["the first refresh token", "its successor"]) {
    await expireTokens(standIn, userId);
    const { accessToken } = await getAccessToken(userId, id, { waitMs: 20_000 });
    expect(standIn.accepts(accessToken)).toBe(true);
    await finishBackgroundWork();
  }
  expect((await browser.session()).user.roles).toContain("Editor");

  await db().session.updateMany({ where: { userId }, data: { authenticatedAt: new Date(Date.now() - 3_600_000) } });
  const start = await browser.post("/confirm/start", { provider: id, returnTo: "/security" });
  expect(start.query.prompt).toBe("login");
  expect((await browser.approve(standIn, { ...person, groups: ["staff"] })).page).toBe("/security");
  expect((await browser.session()).user.roles).not.toContain("Editor");

  standIn.revoke(person);
  await expireTokens(standIn, userId);
  expect(await getAccessToken(userId, id, { waitMs: 20_000 })).toEqual({ ok: false, error: "reconnect_required" });
});

test("a client that may not have offline_access signs in once a setting says so", async () => {
  const keycloak = await useCompany("keycloak", { SCOPE: "offline_access" });
  keycloak.allowsOffline = false;
  expect((await new TestBrowser().signIn(keycloak)).query.error).toBe("provider_error");
  useSettings({ AUTH_KEYCLOAK_OFFLINE_ACCESS: "false" });
  await join(keycloak);
  expect(keycloak.requests("authorize").at(-1).query).not.toHaveProperty("prompt");
});

test("Keycloak takes our assertion, and keeps its own session beside the offline grant", async () => {
  const keycloak = await useCompany("keycloak", { CLIENT_AUTH: "private_key_jwt", SECRET: clientKey.pem });
  keycloak.options.clientAuth = ["private_key_jwt"];
  const { person, userId } = await join(keycloak);
  expect(decodeJwt(keycloak.requests("token")[0].form.client_assertion).aud).toBe(keycloak.urls.issuer);
  expect(keycloak.sessions).toContain(person.sub);
  expect((await db().account.findFirstOrThrow({ where: { userId } })).scope).toContain("offline_access");
});

test("a visitor who cancels at Keycloak is not sent there again", async () => {
  const keycloak = await useCompany("keycloak");
  keycloak.options.deny = true;
  expect((await new TestBrowser().signIn(keycloak)).query.error).toBe("cancelled");
  expect(keycloak.requests("authorize")).toHaveLength(1);
});

test("Okta's security events come from the org, and not from the authorization server", async () => {
  const okta = await useCompany("okta", { EVENTS: "true" });
  const { browser, person } = await join(okta);
  const subject = { user: { format: "iss_sub", iss: okta.url, sub: person.sub } };
  const send = async (iss) =>
    (await postEvent("okta", await okta.mintEventToken({ iss, events: { [eventTypes.sessionRevoked]: { subject } } })))
      .status;
  expect(await send(`${okta.url}/oauth2/other`)).toBe(400);
  expect([await send(okta.url), await browser.session()]).toEqual([202, null]);
});

test("an owner's prompt gives way to ours at a provider that takes one at a time", async () => {
  const entra = await useCompany("entra", { AUTHORIZATION_PARAMS: "prompt=select_account" });
  const { browser } = await join(entra);
  expect((await browser.post("/confirm/start", { provider: "entra" })).query.prompt).toBe("login");
});

test("a token response with only an ID token signs in, with no grant", async () => {
  const b2c = await useCompany("b2c", { SCOPE: "" });
  const { browser, person, userId } = await join(b2c);
  expect((await browser.session()).user.roles).toContain("Editor");
  expect(await getAccessToken(userId, "b2c")).toEqual({ ok: false, error: "not_connected" });

  await browser.signIn(b2c, { ...person, groups: [] });
  expect((await browser.session()).user.roles).not.toContain("Editor");
  b2c.idToken = { fault: "wrong-key" };
  expect((await new TestBrowser().signIn(b2c, person)).query.error).toBe("provider_error");
});

test.each([
  ["adfs", { USERINFO: "" }],
  ["b2c", { ISSUER: "https://acme.example" }],
  ["zitadel", { KID: "" }],
])("%s is refused with %j", async (id, changes) => {
  const standIn = await useCompany(id, changes);
  expect((await new TestBrowser().signIn(standIn)).query.error).toBe("provider_error");
});

test.each(["adfs", "okta"])("the access token of %s is read, though it names things in its own way", async (id) => {
  const standIn = await useCompany(id, { CLAIMS: "desk=$access_token.desk" });
  const { browser } = await join(standIn, makePerson({ accessToken: { desk: 7 } }));
  expect((await browser.session()).claims[`urn:${id}:desk`]).toBe(7);
});
