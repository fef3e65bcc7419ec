import { Client, StreamableHTTPClientTransport, UnauthorizedError } from "@modelcontextprotocol/client";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import * as z from "zod";
import { defineFeature, defineTool, providerFetch } from "@/lib";
import { db } from "@/lib/platform/db/client";
import { signInAs } from "@/lib/testing/browser-session";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { makeKey } from "@/tools/testing/api-keys";
import { useFeature } from "@/tools/testing/features";
import { signInForGrant } from "@/tools/testing/grants";
import { agentsMemory, callTool, connectAgent, MCP_URL } from "@/tools/testing/mcp";
import { answer, appFetch, registeredClient, tokensFor } from "@/tools/testing/oauth-client";

const METADATA = "http://localhost:3000/.well-known/oauth-protected-resource/api/mcp";

let browser;
let userId;
let added;

const tools = [
  defineTool({
    name: "add_note",
    description: "Adds a note.",
    scope: "notes:write",
    input: z.object({ text: z.string() }),
    run: ({ text }) => ({ count: added.push(text) }),
  }),
  defineTool({
    name: "team",
    description: "Names a team.",
    scope: [],
    input: z.object({ slug: z.string() }),
    organization: ({ slug }) => slug,
    permission: "members:manage",
    run: (_input, { organization }) => organization,
  }),
  defineTool({
    name: "calendar",
    description: "Reads a calendar.",
    scope: "provider:acme",
    providerScopes: ["calendar"],
    run: (_input, { user }) => providerFetch(user.id, "acme", "/calendar", { scopes: ["calendar"] }),
  }),
  defineTool({ name: "broken", description: "Fails.", scope: [], run: () => Promise.reject(new Error("s3cret")) }),
];

beforeEach(async () => {
  useConfig({
    features: { oauthServer: true, apiKeys: true, organizations: true },
    scopes: { "notes:write": "Add notes" },
  });
  useFeature(defineFeature({ name: "notes", tools: async () => tools }));
  added = [];
  browser = await signInAs();
  userId = await browser.userId();
});

function post(token, body = '{"jsonrpc":"2.0","id":1,"method":"tools/list"}', more = {}) {
  const headers = { "content-type": "application/json", accept: "application/json, text/event-stream", ...more };
  return appFetch(MCP_URL, {
    method: "POST",
    body,
    headers: { ...headers, ...(token && { authorization: `Bearer ${token}` }) },
  });
}

test.each(["legacy", "auto"])(
  "the official client (%s) registers, is allowed less than it asks, steps up, refreshes and is revoked",
  async (mode) => {
    const authProvider = agentsMemory(browser);
    const open = () => new StreamableHTTPClientTransport(new URL(MCP_URL), { authProvider, fetch: appFetch });
    const agent = new Client({ name: "agent", version: "1" }, { versionNegotiation: { mode } });
    onTestFinished(() => agent.close());
    await expect(agent.connect(open())).rejects.toThrow(UnauthorizedError);
    await browser.post("/oauth/consent/answer", { ...browser.at.query, answer: "allow", optional: "notes:write" });
    await open().finishAuth(browser.at.url.searchParams);
    await agent.connect(open());
    expect(agent.getNegotiatedProtocolVersion() >= "2026").toBe(mode === "auto");

    const { id, name, email, image } = (await browser.session()).user;
    expect(await callTool(agent, "whoami")).toEqual({
      user: { id, name, email, image },
      claims: {},
      scopes: ["profile", "email"],
    });

    await expect(callTool(agent, "add_note", { text: "Early" })).rejects.toThrow(UnauthorizedError);
    await answer(browser);
    await open().finishAuth(browser.at.url.searchParams);
    expect(await callTool(agent, "add_note", { text: "Hello" })).toEqual({ count: 1 });

    authProvider.tokens().access_token = "expired";
    expect((await callTool(agent, "whoami")).scopes).toEqual(["profile", "email", "notes:write"]);

    const consent = await db().oAuthConsent.findFirstOrThrow({ where: { userId } });
    await browser.post("/security/apps/revoke", { id: consent.id });
    expect((await post(authProvider.tokens().access_token)).status).toBe(401);
  },
);

test("a 401 names every tool's scope and the metadata, which names this app as the authorization server", async () => {
  const response = await post();
  expect([response.status, response.headers.get("www-authenticate")]).toEqual([
    401,
    `Bearer scope="profile email notes:write", resource_metadata="${METADATA}"`,
  ]);
  expect(await (await appFetch(METADATA)).json()).toMatchObject({
    resource: MCP_URL,
    scopes_supported: ["profile", "email", "notes:write"],
    authorization_servers: ["http://localhost:3000"],
  });
  useConfig({ features: { apiKeys: true } });
  expect([(await post()).status, (await appFetch(METADATA)).status]).toEqual([404, 404]);
});

test("a token opens only the resource that it was issued for, and a cookie or a JWT does not open this one", async () => {
  // RFC 7591 §2: a client need not give a name.
  const client = await registeredClient({ client_name: undefined });
  const forApi = (await tokensFor(browser, client, { scope: "profile" })).access_token;
  const forMcp = (await tokensFor(browser, client, { scope: "profile", resource: MCP_URL })).access_token;
  const me = (token) => appFetch("/api/me", { headers: { authorization: `Bearer ${token}` } });
  const answers = await Promise.all([me(forApi), me(forMcp), post(forApi), post(forMcp)]);
  expect(answers.map(({ status }) => status)).toEqual([200, 401, 401, 200]);
  expect((await answers[0].json()).user).toEqual({ id: userId, name: "Mira Holt", image: null });

  const { accessToken } = await (await browser.fetch("/api/v1/token", { method: "POST" })).json();
  expect((await post(accessToken)).headers.get("www-authenticate")).toContain('error="invalid_token"');
  expect((await browser.fetch(MCP_URL, { method: "POST", body: "{}" })).status).toBe(401);
  expect((await post(forMcp, undefined, { origin: "https://elsewhere.example" })).status).toBe(200);
  const get = async (headers) => (await appFetch(MCP_URL, { headers })).status;
  expect([await get({}), await get({ authorization: `Bearer ${forMcp}` })]).toEqual([401, 405]);
});

test.each(["application/json", "application/json, text/event-stream"])(
  "a batch with a call and its cancellation ends its response (%s)",
  async (accept) => {
    const call = { jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: "whoami" } };
    const cancel = { jsonrpc: "2.0", method: "notifications/cancelled", params: { requestId: 1 } };
    const key = await makeKey(browser);
    for (const batch of [
      [call, cancel],
      [cancel, call],
      [call, call],
    ]) {
      expect(await (await post(key, JSON.stringify(batch), { accept })).text()).toContain('"id":1');
    }
    expect((await post(key, JSON.stringify([cancel]), { accept })).status).toBe(202);
  },
);

test("a tool whose scope is missing gets a 403 and does not run, in a batch either", async () => {
  const key = await makeKey(browser);
  const call = { jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: "add_note", arguments: { text: "Hi" } } };
  for (const body of [call, [{ jsonrpc: "2.0", id: 2, method: "ping" }, call]]) {
    const response = await post(key, JSON.stringify(body));
    expect(response.status).toBe(403);
    expect(response.headers.get("www-authenticate")).toMatch(
      /insufficient_scope.*scope="notes:write profile email".*oauth-protected/,
    );
  }
  expect(added).toEqual([]);
});

test("a malformed or oversized request gets a JSON-RPC error", async () => {
  const key = await makeKey(browser);
  const modern = { "mcp-protocol-version": "2026-07-28" };
  const pings = Array.from({ length: 5000 }, (_, id) => ({ jsonrpc: "2.0", id, method: "ping" }));
  const cases = [
    ...["", "{", "null", "7", "[]", "[1]", "{}", "[".repeat(100_000), JSON.stringify(pings)].map((body) => [400, body]),
    [400, '{"jsonrpc":"2.0","id":{},"method":7}'],
    [400, undefined, modern],
    [400, undefined, { "mcp-protocol-version": "1999-01-01" }],
    [413, JSON.stringify("x".repeat(1024 * 1024))],
    [415, undefined, { "content-type": "text/plain" }],
  ];
  for (const [status, body, headers] of cases) {
    const response = await post(key, body, headers);
    expect([response.status, (await response.json()).error.code < 0], body?.slice(0, 40)).toEqual([status, true]);
  }
});

test("wrong input and a tool that throws give an error, which does not repeat what was thrown", async () => {
  const agent = await connectAgent(await makeKey(browser, { "scope.notes:write": "on" }));
  expect((await agent.callTool({ name: "add_note", arguments: { text: 7 } })).isError).toBe(true);
  const broken = await callTool(agent, "broken");
  expect(broken).toMatchObject({ isError: true, error: "server_error" });
  expect(JSON.stringify(broken)).not.toContain("s3cret");
  expect((await agent.listTools()).tools.map(({ name }) => name)).toEqual(["whoami", "add_note", "team", "broken"]);
});

test("a tool for an organization takes membership and its permission", async () => {
  const agent = await connectAgent(await makeKey(browser));
  const { id, slug } = await db().organization.create({ data: { slug: crypto.randomUUID(), name: "Acme" } });
  expect((await callTool(agent, "team", { slug })).error).toBe("no_such_organization");
  await db().member.create({ data: { organizationId: id, userId, role: "member" } });
  expect((await callTool(agent, "team", { slug })).error).toBe("organization_forbidden");
  await db().member.updateMany({ where: { userId }, data: { role: "admin" } });
  expect(await callTool(agent, "team", { slug })).toEqual({ id, slug, name: "Acme", role: "admin" });
});

test("a tool that lacks a provider's scope gives a URL that asks its own user for it, and nobody else", async () => {
  const grant = await signInForGrant(await useStandIn("acme"));
  const agent = await connectAgent(await makeKey(grant.browser, { "scope.provider:acme": "on" }));
  const { error, url } = await callTool(agent, "calendar");
  expect(error).toBe("scope_required");
  const form = Object.fromEntries(new URL(url).searchParams);
  expect((await browser.post("/connect/start", form)).query.error).toBe("expired");
  expect((await grant.browser.post("/connect/start", form)).query.scope).toContain("calendar");
});
