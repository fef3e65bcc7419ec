import Strava from "@auth/core/providers/strava";
import { describe, expect, test } from "vitest";
import { defineProvider, getAccessToken, providerFetch } from "@/lib";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { sealScopeRequest } from "@/lib/tokens/accounts/scope-request";
import { INSTANCES } from "@/tools/stand-ins/salesforce";
import { expireTokens, useBuiltIn } from "@/tools/testing/built-in";
import { parseProviders } from "./registry";

const LIMITS = "/services/data/v62.0/limits";
const SERVICE_API_KEY = "a-service-key-for-tests-only-0123456789";

/** A user who has signed in elsewhere, and has linked this provider. */
async function link(standIn, person = makePerson()) {
  const browser = await signedInBrowser(await useStandIn("acme", { kind: "oauth2" }));
  const userId = await browser.userId();
  expect((await browser.link(standIn, person)).query).toMatchObject({ notice: "linked" });
  const { id: accountId } = await db().account.findFirstOrThrow({ where: { userId, provider: standIn.id } });
  return {
    browser,
    person,
    userId,
    token: (options = {}) => getAccessToken(userId, standIn.id, { waitMs: 20_000, ...options }),
    fetch: (url, init = {}) => providerFetch(userId, standIn.id, url, { waitMs: 20_000, ...init }),
    /** The query of the authorization request with which /connect asks for more. */
    async askFor(scopes) {
      const demand = sealScopeRequest(userId, { provider: standIn.id, accountId, scopes });
      return (await browser.post("/connect/start", { demand, returnTo: "/" })).query;
    },
  };
}

describe("Salesforce", () => {
  test("a token is given a lifetime, and its instance URL outlasts a refresh that does not repeat it", async () => {
    const salesforce = await useBuiltIn("salesforce");
    const grant = await link(salesforce);
    const first = await grant.token({ scopes: ["api", "offline_access"] });
    expect((first.expiresAt - Date.now()) / 60_000).toBeCloseTo(15, 0);
    expect(first.details).toEqual({ instance_url: INSTANCES[0], id: expect.any(String) });

    await expireTokens(salesforce, grant.userId);
    salesforce.next("refresh", { patch: { instance_url: undefined } });
    expect((await grant.fetch(LIMITS)).response.status).toBe(200);
    expect((await grant.token()).details).toEqual(first.details);
  });

  test("providerFetch follows an org that moves, and knows the 403 of the identity endpoints", async () => {
    const salesforce = await useBuiltIn("salesforce");
    const grant = await link(salesforce);
    salesforce.options.instanceUrl = INSTANCES[1];
    expect((await grant.fetch(LIMITS)).response).toMatchObject({ status: 200, url: INSTANCES[1] + LIMITS });
    salesforce.expireAccessTokens();
    expect((await grant.fetch(salesforce.urls.userinfo)).response.status).toBe(200);
  });

  test("a token goes to no other org, and to no instance URL outside salesforce.com", async () => {
    const salesforce = await useBuiltIn("salesforce");
    const grant = await link(salesforce);
    await expect(grant.fetch(INSTANCES[1] + LIMITS)).rejects.toThrow("is not sent to");
    await expect(grant.fetch(INSTANCES[1].replace("https:", "") + LIMITS)).rejects.toThrow("is not sent to");
    salesforce.options.instanceUrl = salesforce.url;
    await expireTokens(salesforce, grant.userId);
    await expect(grant.fetch(LIMITS)).rejects.toThrow("AUTH_SALESFORCE_API_ORIGINS");
    expect(salesforce.requests("resource")).toEqual([]);
  });
});

describe("a rejected token", () => {
  test("reported 60 times, half of them over the service route, causes one refresh", async () => {
    useSettings({ SERVICE_API_KEY });
    const salesforce = await useBuiltIn("salesforce");
    const grant = await link(salesforce);
    const rejectedToken = (await grant.token()).accessToken;
    salesforce.expireAccessTokens();

    const service = new TestBrowser({ authorization: `Bearer ${SERVICE_API_KEY}` });
    const request = { method: "POST", body: JSON.stringify({ rejectedToken }) };
    const overRoute = () =>
      service.fetch(`/api/v1/users/${grant.userId}/tokens/salesforce`, request).then((each) => each.json());
    const reports = Array.from({ length: 60 }, (_, index) =>
      index % 2 ? overRoute() : grant.token({ rejectedToken }),
    );
    const answers = [...(await Promise.all(reports)), await overRoute()];

    expect(salesforce.requests("refresh")).toHaveLength(1);
    for (const { accessToken, details } of answers) {
      expect([salesforce.accepts(accessToken), details.instance_url]).toEqual([true, INSTANCES[0]]);
    }
  });

  test("that the provider gives again is not refreshed at each report", async () => {
    const strava = await useBuiltIn("strava");
    const grant = await link(strava);
    const { accessToken } = await grant.token();
    for (let report = 0; report < 5; report++) {
      expect(await grant.token({ rejectedToken: accessToken })).toMatchObject({ accessToken });
    }
    strava.next("userinfo", { status: 401 });
    expect((await grant.fetch(strava.urls.resource)).response.status).toBe(401);
    expect(strava.requests("refresh")).toHaveLength(1);
  });

  test("with no refresh token needs a reconnect only if the provider says so", async () => {
    const slack = await useBuiltIn("slack");
    const grant = await link(slack);
    const rejectedToken = (await grant.token()).accessToken;
    expect(await grant.token({ rejectedToken })).toMatchObject({ accessToken: rejectedToken });
    slack.revoke(grant.person);
    expect(await grant.token({ rejectedToken })).toEqual({ ok: false, error: "reconnect_required" });
  });
});

test("Slack: the workspace is kept, and a refusal in a 200 brings a refresh", async () => {
  const slack = await useBuiltIn("slack", { refresh: "rotate", bot: true }, { SCOPE: "chat:write" });
  const grant = await link(slack);
  expect(slack.requests("authorize")[0].query.user_scope).toBe("users:read,users:read.email,chat:write");
  expect((await grant.token({ scopes: ["chat:write"] })).details).toEqual({ team: { id: "T0ACME", name: "Acme" } });
  slack.expireAccessTokens();
  expect(await (await grant.fetch(slack.urls.resource)).response.json()).toMatchObject({ ok: true });
});

test("Notion: the workspace is kept, and providerFetch names a version unless the caller does", async () => {
  const notion = await useBuiltIn("notion");
  const grant = await link(notion);
  expect((await grant.token()).details).toMatchObject({ workspace_name: "Acme", bot_id: expect.any(String) });
  expect((await grant.fetch(notion.urls.resource)).response.status).toBe(200);
  await grant.fetch(notion.urls.resource, { headers: { "Notion-Version": "2022-06-28" } });
  expect(notion.requests("userinfo").at(-1).headers["notion-version"]).toBe("2022-06-28");
});

test("Strava: scopes are joined by commas, and one that was unticked is not held", async () => {
  const grantScopes = (asked) => asked.filter((scope) => scope !== "activity:write");
  const strava = await useBuiltIn("strava", { grantScopes }, { SCOPE: "activity:read activity:write" });
  expect((await (await link(strava)).token()).scopes).toEqual(["read", "activity:read"]);
});

test("X gives an email address with the scope for it", async () => {
  const grant = await link(await useBuiltIn("x", {}, { SCOPE: "users.email" }));
  expect((await grant.browser.session()).claims["urn:x:email"]).toBe(grant.person.email);
});

test.each(["atlassian", "strava", "x"])("%s: its words for a wrong secret are not held against a grant", async (id) => {
  const standIn = await useBuiltIn(id);
  const { userId, token } = await link(standIn);
  await expireTokens(standIn, userId);
  standIn.isSecret = async () => false;
  expect((await token()).error).toBe("provider_unavailable");
  expect(await db().account.count({ where: { userId, refusedAt: { not: null } } })).toBe(0);
});

describe("an id that is built in keeps the meaning that the owner gave it", () => {
  const providerOf = (id, settings = {}) => {
    const all = Object.entries({ ID: "client", SECRET: "secret", ...settings });
    const parsed = parseProviders(Object.fromEntries(all.map(([name, value]) => [`AUTH_${id}_${name}`, value])));
    expect(parsed.problems).toEqual([]);
    return parsed.providers[0];
  };

  test.each(["SLACK", "NOTION", "ATLASSIAN", "SALESFORCE", "STRAVA", "X"])("%s by URLs or an issuer", (id) => {
    const at = "https://id.example.com";
    const urls = { AUTHORIZATION_URL: `${at}/a`, TOKEN_URL: `${at}/t`, USERINFO_URL: `${at}/u` };
    expect(providerOf(id, urls)).toMatchObject({ issuer: at, scopes: [], subject: undefined });
    expect(providerOf(id, { ISSUER: at })).toMatchObject({ issuer: at, scopes: ["openid", "profile", "email"] });
  });

  test.each(["presets", "providers"])("Auth.js's Strava in %s", (key) => {
    useConfig({ [key]: [Strava] });
    expect(providerOf("STRAVA").metadata.token_endpoint).toBe("https://www.strava.com/api/v3/oauth/token");
  });
});

describe("defineProvider", () => {
  test("an owner's descriptor signs in, keeps its details and reaches its own API", async () => {
    const shop = await useStandIn("shop", { kind: "oauth2" });
    const { issuer, authorize, token, userinfo } = shop.urls;
    const api = await useStandIn("api", { kind: "oauth2" });
    api.route("orders", "GET", "/orders", ({ headers }) => ({ body: { sent: headers.authorization } }));
    const descriptor = {
      name: "Own shop",
      issuer,
      metadata: { issuer, authorization_endpoint: authorize, token_endpoint: token, userinfo_endpoint: userinfo },
      scopes: ["orders"],
      grantFields: ["store"],
      apiUrl: ({ store }) => (store === "north" ? api.url : undefined),
    };
    useConfig({ providers: [defineProvider("shop", descriptor)] });
    useSettings({ AUTH_SHOP_AUTHORIZATION_URL: "", AUTH_SHOP_TOKEN_URL: "", AUTH_SHOP_USERINFO_URL: "" });

    shop.next("token", { patch: { store: "north", webhook: "kept from callers" } });
    const grant = await link(shop);
    const { accessToken, details, scopes } = await grant.token();
    expect([details, scopes]).toEqual([{ store: "north" }, ["orders"]]);
    expect(await (await grant.fetch("/orders")).response.json()).toEqual({ sent: `Bearer ${accessToken}` });
  });

  test("a bad or repeated id is named", () => {
    const descriptor = { name: "Shop", issuer: "https://shop.example", scopes: [] };
    expect(() => defineProvider("My shop", descriptor)).toThrow('"My shop"');
    useConfig({ providers: [Strava, defineProvider("strava", descriptor)] });
    expect(parseProviders({}).problems).toEqual([expect.stringContaining('is a second "strava"')]);
  });
});

test("Facebook is asked again for a declined permission, but not at every sign-in", async () => {
  const facebook = await useBuiltIn("facebook");
  const grant = await link(facebook);
  expect(facebook.requests("authorize")[0].query.auth_type).toBeUndefined();
  expect((await grant.askFor(["user_location"])).auth_type).toBe("rerequest");
});

test("GitHub gets its hint as login", async () => {
  const grant = await link(await useBuiltIn("github"), makePerson({ preferred_username: "mira" }));
  const query = await grant.askFor(["repo"]);
  expect([query.login, query.login_hint]).toEqual(["mira", undefined]);
});

test("Discord is called under a version", async () => {
  const discord = await useBuiltIn("discord");
  await link(discord);
  expect(discord.requests().map(({ endpoint }) => endpoint)).toEqual(["authorize", "token", "userinfo"]);
});

test("Microsoft: with an api:// scope the token is for that API, even after a grant for Graph", async () => {
  const microsoft = await useBuiltIn("microsoft");
  const grant = await link(microsoft);
  const scopes = ["api://orders/read"];
  useSettings({ AUTH_MICROSOFT_SCOPE: scopes[0] });
  expect((await grant.askFor(scopes)).scope).toBe("openid profile email offline_access api://orders/read");

  const browser = new TestBrowser();
  await browser.through(microsoft, grant.person);
  expect(await browser.userId()).toBe(grant.userId);
  expect(await grant.token({ scopes })).toMatchObject({ ok: true });
  await expect(grant.fetch(microsoft.urls.userinfo)).rejects.toThrow("is not sent to");
});
