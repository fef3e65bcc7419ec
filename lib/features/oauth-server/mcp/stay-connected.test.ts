import { fork } from "node:child_process";
import { once } from "node:events";
import * as current from "@modelcontextprotocol/client";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { expect, onTestFinished, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig, useStandIn } from "@/lib/testing/world";
import { agentsMemory, callTool, MCP_URL } from "@/tools/testing/mcp";
import { ageUsedTokens, answer } from "@/tools/testing/oauth-client";
import { startRelay } from "@/tools/testing/relay";

const lines = { "1.x": { Client, StreamableHTTPClientTransport }, "2.x": current };

/** A `fetch` that goes to two processes in turn. */
async function startProcesses(DATABASE_URL) {
  async function start() {
    const env = { ...process.env, DATABASE_URL, LOG_LEVEL: "silent" };
    const child = fork("tools/testing/mcp-process.ts", { execArgv: ["--import", "tsx"], env });
    onTestFinished(() => void child.kill("SIGKILL"));
    return (await once(child, "message"))[0];
  }
  const ports = await Promise.all([start(), start()]);
  return (url, init) => fetch(Object.assign(new URL(url), { host: `127.0.0.1:${ports.reverse()[0]}` }), init);
}

/** The Fetch Standard's CORS protocol, for a script on another origin. */
const fromPage =
  (send) =>
  async (url, init = {}) => {
    const listed = (response, name) => response.headers.get(`access-control-${name}`)?.split(/, */) ?? [];
    const headers = new Headers(init.headers);
    const preflight = await send(url, { method: "OPTIONS" });
    const allowed = listed(preflight, "allow-headers");
    const isAllowed = (name) => allowed.includes(name) || (allowed.includes("*") && name !== "authorization");
    if (!preflight.ok || ![...headers.keys()].every(isAllowed)) throw new TypeError(`No preflight for ${url}`);

    headers.set("origin", "https://agent.example");
    const response = await send(url, { ...init, headers });
    if (![preflight, response].every((each) => listed(each, "allow-origin")[0] === "*")) throw new TypeError("CORS");
    const exposed = ["content-type", ...listed(response, "expose-headers")];
    const visible = [...response.headers].filter(([name]) => exposed.includes(name));
    return new Response(response.body, { status: response.status, headers: visible });
  };

test("both lines of the SDK, also in a web page, outlast their token and the loss of the database", async () => {
  useConfig({ features: { oauthServer: true } });
  const [acme, relay] = [await useStandIn("acme", { refresh: "rotate-strict" }), await startRelay()];
  const direct = await startProcesses(relay.url);

  for (const [line, sdk] of Object.entries(lines)) {
    for (const fetch of [direct, fromPage(direct)]) {
      const [browser, person] = [new TestBrowser(), makePerson()];
      const authProvider = agentsMemory(browser);
      const open = () => new sdk.StreamableHTTPClientTransport(new URL(MCP_URL), { authProvider, fetch });
      const agent = new sdk.Client({ name: "agent", version: "1" });
      const first = open();
      await expect(agent.connect(first), line).rejects.toThrow("Unauthorized");
      expect((await browser.signIn(acme, person, { returnTo: browser.at.query.returnTo })).page).toBe("/oauth/consent");
      const back = await answer(browser);
      await first.finishAuth(line === "1.x" ? back.query.code : back.url.searchParams);
      await agent.connect(open());

      const works = async () => acme.accepts((await callTool(agent, "acme_token")).accessToken);
      async function passAnHour() {
        await ageUsedTokens(3600);
        await db().oAuthRecord.updateMany({ where: { audience: MCP_URL }, data: { expiresAt: new Date(0) } });
      }
      expect(await works(), line).toBe(true);

      await passAnHour();
      acme.expireAccessTokens(person);
      await db().account.updateMany({ data: { expires_at: 1 } });
      expect(await Promise.all(Array.from({ length: 5 }, works)), line).toEqual(Array(5).fill(true));

      // In the middle of a refresh: with the old token spent, and with its successor stored but never delivered.
      for (const statement of [/UPDATE \S+"OAuthRecord"/, /COMMIT/]) {
        await passAnHour();
        relay.cutAfter = statement;
        await expect(works(), line).rejects.toThrow("try again shortly");
        relay.isCut = false;
        await expect.poll(works).toBe(true);
      }
      expect(browser.at, "The user was not asked again.").toBe(back);
      await agent.close();
    }
  }
  expect(await db().auditEvent.count({ where: { type: "app_token_reused" } })).toBe(0);
}, 120_000);
