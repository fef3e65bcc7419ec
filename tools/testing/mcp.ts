import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { onTestFinished } from "vitest";
import type { TestBrowser } from "@/lib/testing/browser-session";
import { testSettings } from "@/lib/testing/settings";
import { appFetch } from "./oauth-client";

export const MCP_URL = `${testSettings.AUTH_URL}/api/mcp`;

/** The official client, connected with this key or token until the test ends. */
export async function connectAgent(token: string): Promise<Client> {
  const agent = new Client({ name: "agent", version: "1" }, { versionNegotiation: { mode: "auto" } });
  const requestInit = { headers: { authorization: `Bearer ${token}` } };
  await agent.connect(new StreamableHTTPClientTransport(new URL(MCP_URL), { requestInit, fetch: appFetch }));
  onTestFinished(() => agent.close());
  return agent;
}

/** The JSON that a tool answers with, and `isError` if it has failed. */
export async function callTool(agent: Client, name: string, input = {}) {
  const { content, isError } = await agent.callTool({ name, arguments: input });
  return { ...(content[0]?.type === "text" && JSON.parse(content[0].text)), ...(isError && { isError }) };
}

/** What an agent of either line of the SDK keeps between requests. It opens `browser` to ask its user. */
export function agentsMemory(browser: TestBrowser) {
  const redirectUrl = "http://localhost:41234/callback";
  const kept: Record<string, unknown> = {};
  const keep = (name: string) => (value: unknown) => void Object.assign(kept, { [name]: value });
  return {
    redirectUrl,
    clientMetadata: {
      client_name: "Agent",
      redirect_uris: [redirectUrl],
      grant_types: ["authorization_code", "refresh_token"],
      token_endpoint_auth_method: "none",
    },
    clientInformation: () => kept.client,
    saveClientInformation: keep("client"),
    tokens: () => kept.tokens,
    saveTokens: keep("tokens"),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: keep("verifier"),
    discoveryState: () => kept.discovery,
    saveDiscoveryState: keep("discovery"),
    invalidateCredentials: () => keep("tokens")(undefined),
    redirectToAuthorization: (url: URL) => browser.get(url),
  };
}
