import * as oidc from "openid-client";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { featureCommands } from "@/lib/platform/features";
import { signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useInbox } from "@/lib/testing/world";
import { ageSessions } from "@/tools/testing/forms";
import { MCP_URL } from "@/tools/testing/mcp";
import {
  ageUsedTokens,
  answer,
  appFetch,
  ask,
  discover,
  fillClients,
  REDIRECT_URI,
  registeredClient,
  tokensFor,
} from "@/tools/testing/oauth-client";
import { createPasswordUser, NEW_PASSWORD, PASSWORD } from "@/tools/testing/passwords";
import { feature } from ".";
import { MOST_ANONYMOUS_RECORDS, MOST_UNUSED_CLIENTS } from "./anonymous";
import { DEVICE_GRANT } from "./client-metadata";
import { createClient, listClients, updateClient } from "./clients";
import { listConsents } from "./consents";
import { newSecret } from "./new-secret";
import { sweepOAuth } from "./sweep";

const APP = "http://localhost:3000";
const inbox = useInbox();
const by = { actor: "cli" };
let browser, userId, client;

beforeEach(async () => {
  useConfig({ features: { oauthServer: true } });
  browser = await signInAs();
  userId = await browser.userId();
  client = await registeredClient();
});

const refresh = (tokens, more, app = client) => oidc.refreshTokenGrant(app, tokens.refresh_token, more);
const sweep = () => sweepOAuth.run({ signal: new AbortController().signal });
const listed = async (clientId) => (await listClients()).find(({ id }) => id === clientId);

async function ownersClient(wanted) {
  const made = await createClient({ name: "Desk", redirectUris: [REDIRECT_URI], ...wanted }, by);
  return { ...made, app: await discover(made.clientId, made.clientSecret) };
}

/** The routes that take this access token. */
async function opened({ access_token }) {
  const headers = { authorization: `Bearer ${access_token}` };
  const names = ["mcp", "me", "oauth/userinfo"];
  const answers = await Promise.all(names.map((name) => appFetch(`/api/${name}`, { headers })));
  return names.filter((_, index) => ![401, 403].includes(answers[index].status)).join(" ");
}

describe("refreshing", () => {
  test("eight at once get the same successor, which is stored encrypted and not for long", async () => {
    const first = await tokensFor(browser, client);
    const all = await Promise.all(Array.from({ length: 8 }, () => refresh(first)));
    expect(new Set(all.map((each) => each.refresh_token)).size).toBe(1);
    for (const each of all) expect(await opened(each)).toContain("me");
    expect(JSON.stringify(await db().oAuthRecord.findMany())).not.toContain(all[0].refresh_token);

    await ageUsedTokens(121);
    await sweep();
    expect(await db().oAuthRecord.count({ where: { successor: { not: null } } })).toBe(0);
    expect(await opened(await refresh(all[0]))).toContain("me");
  });

  test("a slow caller is not handed a successor that has been used meanwhile", async () => {
    const first = await tokensFor(browser, client);
    const third = await refresh(await refresh(first));
    expect((await refresh(first)).refresh_token).toBe(third.refresh_token);
  });

  test.each([
    ["email offline_access", "email"],
    ["offline_access", "profile email"],
    ["email roles", "email"],
  ])("the scope %s gives %s", async (scope, given) => {
    const tokens = await tokensFor(browser, client, { scope: "profile email offline_access" });
    expect((await refresh(tokens, { scope })).scope).toBe(given);
  });
});

describe("resources", () => {
  test.each(["", APP, `${APP}/`, `${MCP_URL}/`, `${MCP_URL}?a=b`, "HTTP://LOCALHOST:3000/api/mcp"])(
    'an agent that names "%s" gets the MCP server and userinfo',
    async (resource) => {
      const { redeem } = await ask(browser, client, { resource });
      await answer(browser);
      const tokens = await redeem({ resource });
      const silent = await tokensFor(browser, client, { resource, prompt: "none" });
      for (const each of [
        tokens,
        silent,
        await refresh(tokens, { resource }),
        await refresh(tokens, { resource: MCP_URL }),
      ]) {
        expect(await opened(each)).toBe("mcp oauth/userinfo");
      }
    },
  );

  test("a device gets the same, and without openid no userinfo", async () => {
    const tool = await registeredClient({ grant_types: [DEVICE_GRANT] });
    const device = await oidc.initiateDeviceAuthorization(tool, {});
    await answer(browser, "allow", await browser.post("/oauth/device/submit", { user_code: device.user_code }));
    expect(await opened(await oidc.pollDeviceAuthorizationGrant(tool, { ...device, interval: 0 }))).toBe("mcp");
  });

  test("an agent gets the API by naming it, and the owner's client by naming nothing", async () => {
    expect(await opened(await tokensFor(browser, client, { resource: `${APP}/api` }))).toBe("me oauth/userinfo");
    expect(await opened(await tokensFor(browser, client, { resource: `${APP}/api/me` }))).toBe("me");
    const { app } = await ownersClient();
    for (const resource of ["", `${APP}/`]) {
      expect(await opened(await tokensFor(browser, app, { resource }))).toBe("me oauth/userinfo");
    }
  });

  test.each(["", APP])('an agent that was allowed the whole API for "%s" keeps it', async (resource) => {
    const { app, clientId: id } = await ownersClient();
    const tokens = await tokensFor(browser, app, { resource });
    await db().oAuthClient.update({ where: { id }, data: { kind: "registered" } });
    expect(await opened(await refresh(tokens, { resource }, app))).toBe("me oauth/userinfo");
  });
});

describe("the user's part", () => {
  const untick = (optional) =>
    browser.post("/oauth/consent/answer", { ...browser.at.query, answer: "allow", optional });

  test("a scope that is unticked is neither granted nor remembered, and a basic one cannot be", async () => {
    const params = { scope: "email roles claims" };
    await tokensFor(browser, client, params);
    const { redeem } = await ask(browser, client, { ...params, prompt: "consent" });
    await untick("roles");
    expect((await refresh(await redeem(), params)).scope).toBe("email claims");

    const again = await ask(browser, client, params);
    expect(again.page).toBe("/oauth/consent");
    await untick("email");
    expect((await again.redeem()).scope).toBe(params.scope);
    await ask(browser, await registeredClient(), { scope: "roles" });
    expect((await untick("roles")).query.error).toBe("access_denied");
  });

  test.each([{}, { prompt: "login" }])('"Not now" on /confirm tells the app (%o)', async (params) => {
    await ageSessions(userId);
    const { page, query } = await ask(browser, client, params);
    expect(page).toBe("/confirm");
    const url = feature.declineUrl(query.returnTo);
    expect((await (await signInAs()).get(url)).query.error).toBe("app_request_expired");
    expect((await browser.get(url)).url.href).toContain(`${REDIRECT_URI}?error=access_denied`);
    expect(feature.declineUrl("/profile")).toBeUndefined();
  });

  test("after a password reset, the sign-in to the app goes on", async () => {
    const [{ id, email }, visitor] = [await createPasswordUser(), new TestBrowser()];
    const { query, redeem } = await ask(visitor, client);
    await visitor.post("/forgot-password/submit", { email, returnTo: query.returnTo });
    await visitor.submit({ code: await inbox.nextCode(email) });
    const done = await visitor.submit({ password: NEW_PASSWORD });
    await answer(visitor, "allow", done);
    expect((await redeem()).claims().sub).toBe(id);
  });

  test("namesakes get different user names, of letters that any app takes", async () => {
    const names = [];
    for (const name of ["Zoë O'Neil", "Zoë O'Neil", "李明"]) {
      names.push((await tokensFor(await signInAs({ name }), client)).claims().preferred_username);
    }
    expect(names.join()).toMatch(/^zoe-o-neil-(\w{8}),zoe-o-neil-(?!\1)\w{8},user-\w{8}$/);
  });
});

describe("the owner's clients", () => {
  const other = "https://other.example/callback";

  test("an edit on the page keeps the id, the secret and the consents, and ends what it takes away", async () => {
    const { app, clientId: id } = await ownersClient({ confidential: true });
    const tokens = await tokensFor(browser, app, { scope: "email roles" });
    const waiting = await ask(browser, app, { prompt: "consent" });
    const admin = await signInAs({ roles: ["Admin"] });
    const form = { id, name: "Wiki", redirectUris: other, scopes: "email, profile" };
    expect((await admin.post("/admin/oauth-clients/update", form)).query.notice).toBe("client_changed");

    expect(await listConsents(userId)).toMatchObject([{ client: { id, name: "Wiki" }, scopes: ["email"] }]);
    expect([await opened(tokens), (await refresh(tokens, {}, app)).scope]).toEqual(["", "email"]);
    expect((await answer(browser, "allow", waiting)).query.error).toBe("app_request_expired");
    expect((await ask(browser, app)).response.status).toBe(400);
    expect(await opened(await tokensFor(browser, app, { redirect_uri: other }))).toContain("me");
    const agent = client.clientMetadata().client_id;
    expect((await updateClient(agent, { skipConsent: true }, by)).error).toBe("client_not_yours");
  });

  test("the command changes only what it is told to", async () => {
    const printed = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => printed.mockRestore());
    const { clientId } = await ownersClient({ device: true, skipConsent: true, scopes: ["email"] });
    const before = await listed(clientId);
    const command = await (await featureCommands()).client();
    await command.parseAsync(["edit", clientId, "--redirect-uri", other, "--no-skip-consent"], { from: "user" });
    expect(await listed(clientId)).toEqual({ ...before, redirectUris: [other], skipConsent: false });
  });

  test("a list of redirect URIs may have commas, and one that can never work is refused", async () => {
    for (const between of [",", ", ", " , ", ",\r\n", ";"]) {
      const { clientId } = await ownersClient({ redirectUris: [`${REDIRECT_URI}?a=1,2${between}${other}`] });
      expect((await listed(clientId)).redirectUris).toEqual([`${REDIRECT_URI}?a=1,2`, other]);
    }
    for (const uri of ["localhost:3000/callback", "desk.example:8443", "https://*.desk.example/callback"]) {
      expect((await createClient({ name: "Desk", redirectUris: [uri] }, by)).error).toBe("client_redirect");
    }
  });

  test("a secret is shown once", async () => {
    const admin = await signInAs({ roles: ["Admin"] });
    await admin.post("/admin/oauth-clients/create", { name: "Desk", confidential: "on" });
    const { id } = await db().session.findFirstOrThrow({ where: { userId: await admin.userId() } });
    const visit = new Visit(new Headers({ cookie: await admin.jar.getCookieString(APP) }));
    expect(await newSecret.take(visit, id, () => true)).toHaveProperty("clientSecret");
    expect(await newSecret.take(visit, id, () => true)).toBeNull();
  });

  test("an administrator can revoke a user's app", async () => {
    const tokens = await tokensFor(browser, client);
    const [{ id }] = await listConsents(userId);
    await (await signInAs({ roles: ["Admin"] })).post("/admin/oauth-clients/revoke", { id, userId });
    expect(await opened(tokens)).toBe("");
  });
});

describe("a flood from no known IP address", () => {
  const rows = async () => (await db().oAuthClient.count()) + (await db().oAuthRecord.count());

  test("stores nothing more, while an agent still registers and its user signs in", async () => {
    await fillClients();
    const [{ id, email }, visitor] = [await createPasswordUser(), new TestBrowser()];
    const before = await rows();
    const agent = await registeredClient({ token_endpoint_auth_method: "client_secret_basic" });
    const { query, redeem } = await ask(visitor, agent);
    for (let sent = 0; sent < 10; sent++) await ask(new TestBrowser(), await registeredClient());
    expect(await rows()).toBe(before);

    await visitor.post("/sign-in/start", { email, password: PASSWORD, returnTo: query.returnTo });
    await answer(visitor);
    const tokens = await redeem();
    expect((await refresh(tokens, {}, agent)).claims().sub).toBe(id);
    const impostor = await discover(agent.clientMetadata().client_id, "wrong");
    await expect(refresh(tokens, {}, impostor)).rejects.toMatchObject({ status: 401 });

    await db().oAuthClient.updateMany({ data: { createdAt: new Date(Date.now() - 25 * 3_600_000) } });
    await sweep();
    const unused = await db().oAuthClient.count({ where: { allowedAt: null, kind: "registered" } });
    expect(unused).toBe(MOST_UNUSED_CLIENTS / 2);
  });

  test("an id that is written by hand gets no more than registration gives", async () => {
    const askAs = async (metadata, params) => {
      const packed = {
        metadata: { token_endpoint_auth_method: "none", ...metadata },
        kind: "owner",
        skipConsent: true,
      };
      return ask(
        browser,
        await discover(`packed.${Buffer.from(JSON.stringify(packed)).toString("base64url")}`),
        params,
      );
    };
    expect((await askAs({ redirect_uris: [REDIRECT_URI], kind: "owner" })).page).toBe("/oauth/consent");
    const redirect_uri = "javascript:alert(1)";
    expect((await askAs({ redirect_uris: [redirect_uri] }, { redirect_uri })).response.status).toBe(400);
  });

  test("keeps only the newest of the requests that must be stored, and every one that has a user", async () => {
    const tool = await registeredClient({ grant_types: [DEVICE_GRANT] });
    const { user_code } = await oidc.initiateDeviceAuthorization(tool, {});
    const [entered, waiting] = [await browser.post("/oauth/device/submit", { user_code }), await ask(browser, client)];
    const row = () => ({
      hash: crypto.randomUUID(),
      payload: "{}",
      anonymous: true,
      createdAt: new Date(),
      expiresAt: new Date(),
    });
    await db().oAuthRecord.createMany({ data: Array.from({ length: MOST_ANONYMOUS_RECORDS }, row) });
    const before = await rows();
    await oidc.initiateDeviceAuthorization(tool, {});
    for (const params of [{ state: "x".repeat(6_000) }, { prompt: "login" }]) {
      expect((await ask(new TestBrowser(), client, params)).query.returnTo).toContain("/api/oauth/continue");
    }
    expect(await rows()).toBeLessThanOrEqual(before);
    expect((await answer(browser, "allow", entered)).query.notice).toBe("device_allowed");
    expect((await answer(browser, "allow", waiting)).query).toHaveProperty("code");
  });
});
