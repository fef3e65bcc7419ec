// What agents in the field send, by their public bug reports.

import * as oidc from "openid-client";
import { beforeEach, expect, test } from "vitest";
import { defineFeature, defineTool } from "@/lib";
import { sweepOAuth } from "@/lib/features/oauth-server/sweep";
import { db } from "@/lib/platform/db/client";
import { signInAs } from "@/lib/testing/browser-session";
import { useConfig } from "@/lib/testing/world";
import { useFeature } from "@/tools/testing/features";
import { callTool, connectAgent, MCP_URL } from "@/tools/testing/mcp";
import { appFetch, registeredClient, tokensFor } from "@/tools/testing/oauth-client";

const tools = [defineTool({ name: "notes", description: "Lists.", scope: "notes:read", run: () => ({ count: 2 }) })];
const usual = { scope: "profile notes:read", resource: MCP_URL };
let browser;

beforeEach(async () => {
  useConfig({ features: { oauthServer: true }, scopes: { "notes:read": "Read notes" } });
  useFeature(defineFeature({ name: "notes", tools: async () => tools }));
  browser = await signInAs();
});

async function expectToWork({ access_token }) {
  expect(await callTool(await connectAgent(access_token), "notes")).toEqual({ count: 2 });
}

test.each([
  ["a colon in its path", "https://chat.example/oauth/clients/mcp:notes/callback"],
  ["a long path on a shared host", `https://consent.example/redirect/${"cr7-5fnotes-20agent-5f".repeat(6)}`],
  ["HTTPS on localhost", "https://localhost:8443/auth/callback"],
  ["another port than it registered", "http://127.0.0.1:50001/callback", "http://127.0.0.1:50002/callback"],
])("a redirect URI may have %s", async (_, registered, redirect_uri = registered) => {
  const agent = await registeredClient({ redirect_uris: [registered] });
  await expectToWork(await tokensFor(browser, agent, { ...usual, redirect_uri }));
});

test("an agent that asks for no scope can use the tools", async () => {
  await expectToWork(await tokensFor(browser, await registeredClient(), { ...usual, scope: "" }));
});

test("an agent may ask for every scope that the server lists", async () => {
  const agent = await registeredClient();
  const scope = agent.serverMetadata().scopes_supported.join(" ");
  await expectToWork(await tokensFor(browser, agent, { ...usual, scope }));
});

test("the resource may have a query that is encoded twice", async () => {
  const resource = `${MCP_URL}?features=docs%252Cnotes`;
  await expectToWork(await tokensFor(browser, await registeredClient(), { ...usual, resource }));
});

test("an agent that registered to post its secret may send it as Basic credentials", async () => {
  const registered = await registeredClient({ token_endpoint_auth_method: "client_secret_post" });
  const { client_id, client_secret } = registered.clientMetadata();
  const agent = new oidc.Configuration(
    registered.serverMetadata(),
    client_id,
    {},
    oidc.ClientSecretBasic(client_secret),
  );
  agent[oidc.customFetch] = appFetch;
  oidc.allowInsecureRequests(agent);
  await expectToWork(await tokensFor(browser, agent, usual));
});

test("an agent whose user gave up may come back with the same id a week later", async () => {
  const agent = await registeredClient();
  await db().oAuthClient.updateMany({ data: { createdAt: new Date(Date.now() - 7 * 86_400_000) } });
  await sweepOAuth.run({ signal: new AbortController().signal });
  await expectToWork(await tokensFor(browser, agent, usual));
});

test("an agent that does not say that it takes a stream gets JSON", async () => {
  const { access_token } = await tokensFor(browser, await registeredClient(), usual);
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: "notes" } });
  for (const accept of [{}, { accept: "*/*" }, { accept: "application/json" }]) {
    const headers = { authorization: `Bearer ${access_token}`, "content-type": "application/json", ...accept };
    const response = await appFetch(MCP_URL, { method: "POST", body, headers });
    expect(await response.json()).toMatchObject({ result: { content: [{ text: '{"count":2}' }] } });
  }
});
