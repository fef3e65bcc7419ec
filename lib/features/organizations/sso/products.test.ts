// What a customer's administrator does on /orgs/<slug>/sso, with nothing but that page to go by.

import { beforeEach, describe, expect, test } from "vitest";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox, useSettings } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { profiles } from "@/tools/stand-ins/company/profiles";
import { CompanyStandIn } from "@/tools/stand-ins/company/stand-in";
import { WORK_TENANT } from "@/tools/stand-ins/microsoft";
import { expireTokens, useBuiltIn } from "@/tools/testing/built-in";
import { clientKey } from "@/tools/testing/company";
import { createPasswordUser } from "@/tools/testing/passwords";
import { connect, prepare } from "@/tools/testing/sso";
import { verifyDomain } from "./domains";

const inbox = useInbox();
const SAVED = { notice: "sso_saved" };

beforeEach(() => useConfig({ features: { organizations: true } }));

async function customerOf(product, options = {}) {
  const standIn = product && new CompanyStandIn(product, { ...profiles[product], ...options });
  if (standIn) standIn.options.clientAuth = ["basic", "post"];
  const org = await prepare(standIn || options);
  await verifyDomain(org.organizationId, org.domain, { actor: "cli" });
  const trial = async () => (await db().connection.findUniqueOrThrow({ where: { id: org.id } })).trial;
  return {
    ...org,
    trial,
    save: (fields = {}) => org.post("save", { ...org.client, ...fields }),
    async tryAs(person = org.colleague(), at = org.idp) {
      await org.post("try");
      await org.owner.approve(at, person);
      return trial();
    },
  };
}

// The fields are those that the trial's advice on groups names for that product.
test.each([
  ["okta", {}, true],
  ["auth0", { claims: "groups=https://example.com/roles" }, false],
  ["keycloak", { claims: "groups=$access_token.realm_access.roles" }, false],
  ["cognito", {}, false],
  ["entra", {}, false],
  ["b2c", { claims: "groups=extension_Role" }, true],
  ["adfs", {}, false],
  ["authentik", {}, true],
  ["zitadel", {}, false],
  ["duende", { scopes: "roles" }, false],
])("a connection to %s with %j gives sign-in, a role and a refresh", async (product, fields, needsCode) => {
  const { idp, id, post, save, tryAs, colleague, signIn, roleOf } = await customerOf(product);
  expect(await save({ issuer: idp.urls.discovery, ...fields })).toEqual(SAVED);
  expect(await db().openIdClient.findUnique({ where: { connectionId: id } })).toMatchObject({ product });
  const person = colleague({ groups: ["leads"] });
  const advice = needsCode ? ["needsCode"] : [];
  expect(await tryAs(person)).toMatchObject({ ok: true, email: person.email, groups: ["leads"], advice });

  await post("groups/map", { group: "leads", role: "admin" });
  await post("turn-on");
  const browser = await signIn(person);
  if (needsCode) await browser.submit({ code: await inbox.nextCode(person.email) });
  const userId = await browser.userId();
  expect(await (await signIn(person)).userId()).toBe(userId);

  await expireTokens(idp, userId);
  expect(idp.accepts((await getAccessToken(userId, id, { waitMs: 20_000 })).accessToken)).toBe(true);
  await finishBackgroundWork();
  expect(await roleOf(userId)).toBe("admin");
});

describe("an email address that the provider does not call verified", () => {
  test("gets its code whatever the form says, and makes no user before that", async () => {
    const { colleague, start, domain } = await connect();
    const person = colleague({ email_verified: "false" });
    const browser = await start(person);
    expect((await browser.submit({ name: "Mira", email: `other@${domain}` })).page).toBe("/sign-in/code");
    expect(await db().user.count({ where: { email: { endsWith: domain } } })).toBe(0);
    await browser.submit({ code: await inbox.nextCode(person.email) });
    expect((await browser.session()).user.email).toBe(person.email);
  });

  test("links to its user only after the code", async () => {
    const { colleague, start } = await connect();
    const person = colleague({ xms_edov: false });
    const user = await createPasswordUser({ email: person.email });
    const browser = await start(person);
    expect([browser.at.page, await browser.session()]).toEqual(["/sign-in/code", null]);
    await browser.submit({ code: await inbox.nextCode(person.email) });
    expect(await browser.userId()).toBe(user.id);
  });

  test("is refused on a site that sends no mail", async () => {
    const { colleague, signIn } = await connect();
    useSettings({ SMTP_URL: "" });
    expect((await signIn(colleague({ email_verified: false }))).at.query.error).toBe("needs_mail");
  });
});

describe("Entra ID", () => {
  async function customer() {
    const org = await customerOf();
    const entra = await useBuiltIn("microsoft", { tenant: WORK_TENANT, edov: "absent" });
    useSettings({ AUTH_PRIVATE_ORIGINS: entra.hosts.map((host) => `https://${host}`).join(",") });
    return { ...org, entra, save: (fields = {}) => org.save({ issuer: entra.urls.issuer, ...fields }) };
  }

  test("signs in a user who has only a UPN", async () => {
    const { entra, save, post, colleague, domain } = await customer();
    await save();
    await post("turn-on");
    const email = `upn@${domain}`;
    const browser = new TestBrowser();
    const person = colleague({ email: undefined, preferred_username: email });
    await browser.approve(entra, person, await browser.post("/sign-in/sso/start", { email }));
    await browser.submit({ name: "Mira Holt" });
    await browser.submit({ code: await inbox.nextCode(email) });
    expect((await browser.session()).user.email).toBe(email);
  });

  test("leaves out more than 200 groups, which Graph lists once the scope is there", async () => {
    const { entra, save, tryAs, colleague } = await customer();
    const person = colleague({ groups: Array.from({ length: 201 }, (_, n) => `group-${n}`) });
    await save();
    expect(await tryAs(person, entra)).toMatchObject({ ok: true, groups: [], advice: ["tooManyGroups"] });
    await save({ scopes: "User.Read" });
    expect((await tryAs(person, entra)).groups).toContain("group-0");
  });

  test("must be one tenant", async () => {
    const { save } = await customer();
    const refusal = await save({ issuer: "https://login.microsoftonline.com/common/v2.0" });
    expect(refusal).toMatchObject({ error: "sso_many_tenants", field: "issuer" });
  });
});

describe("the trial's advice, once followed, mends", () => {
  test.each([
    ["client", { clientAuth: ["basic", "post"] }, { clientSecret: "wrong" }, {}],
    ["client", { decodesBasic: false, clientSecret: "a+b/c=" }, {}, { postsSecret: "on" }],
  ])("%s at a provider with %j", async (advice, options, wrong, right) => {
    const { save, tryAs } = await customerOf(undefined, options);
    await save(wrong);
    expect(await tryAs()).toMatchObject({ ok: false, advice: [advice] });
    await save(right);
    expect(await tryAs()).toMatchObject({ ok: true });
  });

  test("a scope that is refused, and userinfo that refuses the token", async () => {
    const { idp, save, tryAs } = await customerOf("okta");
    idp.allowsOffline = false;
    idp.always("userinfo", { status: 401 });
    await save();
    const trials = [await tryAs()];
    await save({ skipsOfflineAccess: "on" });
    trials.push(await tryAs());
    await save({ skipsOfflineAccess: "on", skipsUserinfo: "on" });
    trials.push(await tryAs());
    expect(trials).toMatchObject([
      { ok: false, advice: ["scope"] },
      { ok: false, advice: ["userinfo"] },
      { ok: true, advice: ["noGroups", "noRefreshToken"] },
    ]);
    // Those are the site's settings, which a customer cannot reach.
    expect(JSON.stringify(trials)).not.toMatch(/_[A-Z]/);
  });

  test("an error page from which the provider does not come back", async () => {
    const { idp, save, post, trial, tryAs } = await customerOf("duende");
    idp.allowsOffline = false;
    await save();
    await post("try");
    expect(await trial()).toMatchObject({ ok: false, advice: ["notBack"] });
    await save({ skipsOfflineAccess: "on" });
    expect(await tryAs()).toMatchObject({ ok: true });
  });

  test("an email address that is missing, elsewhere, or under another name", async () => {
    const { save, tryAs, colleague, domain } = await customerOf();
    await save();
    const person = colleague({ email: undefined, mail: `mira@${domain}` });
    expect(await tryAs(person)).toMatchObject({ advice: ["noEmail"], claims: expect.arrayContaining(["mail"]) });
    const email = "mira@elsewhere.example";
    expect(await tryAs(colleague({ email }))).toMatchObject({ ok: false, advice: ["outside"], email });
    await save({ claims: "email=mail" });
    expect(await tryAs(person)).toMatchObject({ ok: true, email: person.mail });
  });

  test("a parameter that the provider needs", async () => {
    const refuseAuthorization = ({ organization }) => (organization ? undefined : "invalid_request");
    const { save, tryAs } = await customerOf("auth0", { refuseAuthorization });
    await save();
    expect(await tryAs()).toMatchObject({ ok: false, advice: ["request"], cause: expect.stringContaining("invalid_") });
    expect(await save({ parameters: "redirect_uri=https://a.example" })).toMatchObject({ field: "parameters" });
    await save({ parameters: "organization=org_1" });
    expect(await tryAs()).toMatchObject({ ok: true });
  });
});

describe("what providers were reported to send", () => {
  test.each([
    [
      "a list as the email address",
      ({ email }) => ({ idToken: { email: [email, email] }, userinfo: { email: [email] } }),
    ],
    ["the email address only in the ID token", () => ({ userinfo: { email: undefined } })],
    ["the groups only in the ID token", () => ({ userinfo: { groups: undefined } })],
    ["one group as plain text", () => ({ groups: "leads" })],
    ["groups as objects", () => ({ groups: [{ id: "7", name: "leads" }] })],
  ])("%s", async (_, changes) => {
    const { save, tryAs, colleague } = await customerOf();
    await save();
    const person = colleague({ groups: ["leads"] });
    const trial = await tryAs({ ...person, ...changes(person) });
    expect(trial).toMatchObject({ ok: true, email: person.email, groups: ["leads"] });
  });

  test("a UPN and nothing else, from AD FS", async () => {
    const { save, tryAs, colleague } = await customerOf("adfs", { idToken: ({ sub, email }) => ({ sub, upn: email }) });
    await save();
    const person = colleague();
    expect(await tryAs(person)).toMatchObject({ ok: true, email: person.email });
  });

  test("a refusal of the scope groups, from Entra", async () => {
    const { save, tryAs } = await customerOf("entra");
    await save();
    expect(await tryAs()).toMatchObject({ ok: true });
    await save({ scopes: "groups" });
    expect(await tryAs()).toMatchObject({ ok: false, advice: ["scope"] });
  });

  test("groups only in userinfo, and only with their scope", async () => {
    const userinfo = (claims, { scope }) => ({
      ...claims,
      groups: scope.includes("groups") ? claims.groups : undefined,
    });
    const { save, tryAs, colleague } = await customerOf("auth0", { userinfo });
    const person = colleague({ groups: ["leads"] });
    await save();
    expect(await tryAs(person)).toMatchObject({ advice: ["noGroups"] });
    await save({ scopes: "groups" });
    expect(await tryAs(person)).toMatchObject({ groups: ["leads"] });
  });

  test("a secret with signs that must be encoded", async () => {
    const { save, tryAs } = await customerOf(undefined, { clientSecret: "a+b%c&d:e~f" });
    await save();
    expect(await tryAs()).toMatchObject({ ok: true });
  });

  test("groups joined by commas, which stay one name since a name may have commas", async () => {
    const { save, tryAs, colleague } = await customerOf();
    await save();
    expect(await tryAs(colleague({ groups: "staff,leads" }))).toMatchObject({ groups: ["staff,leads"] });
  });

  test("keys that only the app's own discovery document names", async () => {
    const { idp, save, tryAs } = await customerOf("entra");
    const ownKeys = `${idp.urls.jwks}?appid=1`;
    idp.route(
      "jwks",
      "GET",
      idp.urls.jwks,
      () => ({ body: { keys: [] } }),
      ({ query }) => !query.appid,
    );
    idp.always("discovery", { patch: (body, { query }) => (query.appid ? { ...body, jwks_uri: ownKeys } : body) });
    await save();
    expect(await tryAs()).toMatchObject({ ok: false, advice: ["keys"] });
    await save({ issuer: `${idp.urls.discovery}?appid=1` });
    expect(await tryAs()).toMatchObject({ ok: true });
  });
});

describe("saving", () => {
  test("takes no private key as a secret", async () => {
    const { save } = await customerOf();
    for (const clientSecret of [clientKey.pem.replaceAll("\n", ""), JSON.stringify({ key: clientKey.pem })]) {
      expect(await save({ clientSecret })).toMatchObject({ error: "sso_secret_is_key", field: "clientSecret" });
    }
  });

  test("believes no document about another host's issuer, and sends the stored secret to no new one", async () => {
    const { idp, id, save } = await customerOf();
    const { idp: other } = await prepare();
    await save();
    other.always("discovery", { patch: { issuer: idp.url } });
    expect(await save({ issuer: other.url, clientSecret: "" })).toEqual(SAVED);
    const stored = await db().openIdClient.findUnique({ where: { connectionId: id } });
    expect(stored).toMatchObject({ issuer: idp.url, discoveryUrl: null });
    const elsewhere = { issuer: `${idp.urls.discovery}?p=other`, clientSecret: "" };
    expect(await save(elsewhere)).toMatchObject({ error: "sso_secret_missing" });
  });
});

test("the app's tile at the provider signs in, stays on this site, and replaces nobody's session", async () => {
  const { idp, id, owner, colleague, signIn } = await connect();
  const person = colleague();
  const userId = await (await signIn(person)).userId();
  const tile = `/api/auth/initiate/${id}`;
  const browser = new TestBrowser();
  const query = new URLSearchParams({ iss: idp.url, login_hint: person.email, target_link_uri: "/orgs" });
  expect((await browser.get(`${tile}?${query}`)).query.login_hint).toBe(person.email);
  expect([(await browser.approve(idp, person)).page, await browser.userId()]).toEqual(["/orgs", userId]);

  const posted = new TestBrowser();
  await posted.post(tile, { target_link_uri: "https://elsewhere.example/a" }, { origin: idp.url });
  expect((await posted.approve(idp, person)).page).toBe("/");
  expect((await owner.get(`${tile}?${query}`)).page).toBe("/orgs");
});
