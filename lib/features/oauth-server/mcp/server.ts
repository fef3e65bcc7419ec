import {
  createMcpHandler,
  isLegacyRequest,
  McpServer,
  WebStandardStreamableHTTPServerTransport,
} from "@modelcontextprotocol/server";
import * as z from "zod";
import type { Identified } from "@/lib/api/caller";
import type { Tool } from "@/lib/api/tool";
import { readText } from "@/lib/http/body";
import { isJsonObject, parseJson } from "@/lib/http/json";
import { log } from "@/lib/platform/log/log";
import { t } from "@/lib/texts";
import { mcpMetadataUrl } from "./resource";
import { runTool } from "./run-tool";
import { listTools } from "./tools";

const MAX_BYTES = 1024 * 1024;

/** Each request gets a server of its own, so no process holds anything between two of them. */
export async function serveMcp(request: Request, identified: Identified): Promise<Response> {
  if (request.method !== "POST") return new Response(null, { status: 405, headers: { allow: "POST" } });
  const text = await readText(request, MAX_BYTES);
  if (text === null) return rpcError(413, -32600, `The request is over ${MAX_BYTES} bytes.`);
  const parsedBody = withoutCancellations(parseJson(text));
  if (parsedBody === undefined) return rpcError(400, -32700, "The request is not JSON.");

  const tools = await listTools();
  const { clientId = "", scopes } = identified.caller;
  // The SDK needs `authInfo` for a 403's challenge. It is not given the token.
  const options = { parsedBody, authInfo: { token: "", clientId, scopes, resourceMetadataUrl: mcpMetadataUrl() } };
  // The SDK refuses a client that does not name both types.
  const headers = new Headers(request.headers);
  headers.set("accept", "application/json, text/event-stream");
  const passed = new Request(request.url, { method: "POST", headers, signal: request.signal });

  const takesStream = request.headers.get("accept")?.includes("text/event-stream");
  if (!takesStream && (await isLegacyRequest(passed, parsedBody))) {
    const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
    await makeServer(tools, identified, request).connect(transport);
    return transport.handleRequest(passed, options);
  }
  return createMcpHandler(() => makeServer(tools, identified, request), {
    // A stream that stays open would outlast a revoked token, and the list of tools never changes.
    maxSubscriptions: 0,
    onerror: (cause) => log.debug({ cause }, "An MCP request was refused"),
  }).fetch(passed, options);
}

/** The SDK never answers a cancelled call, and would keep its batch open for ever. A server may ignore a cancellation. */
function withoutCancellations(body: unknown): unknown {
  if (!Array.isArray(body)) return body;
  const others = body.filter((message) => !isJsonObject(message) || message.method !== "notifications/cancelled");
  return others.length > 0 ? others : body;
}

function makeServer(tools: Tool[], identified: Identified, request: Request): McpServer {
  const about = { name: t("common.appName"), version: "1.0.0" };
  const server = new McpServer(about, { capabilities: { tools: { listChanged: false } } });
  const held = identified.caller.scopes;
  for (const tool of tools) {
    const [missing, ...more] = [tool.scope].flat().filter((scope) => !held.includes(scope));
    const config = {
      description: tool.description,
      inputSchema: tool.input ?? z.object({}),
      annotations: { readOnlyHint: tool.readOnly },
      // It names the scopes that the agent has too, or its new token would lack them.
      scopeChallenge: () => (missing === undefined ? undefined : { scopes: [missing, ...more, ...held] as const }),
    };
    server.registerTool(tool.name, config, (input) => runTool(tool, input, identified, request));
  }
  return server;
}

/** JSON-RPC 2.0 §5.1. */
function rpcError(status: number, code: number, message: string): Response {
  return Response.json({ jsonrpc: "2.0", id: null, error: { code, message } }, { status });
}
