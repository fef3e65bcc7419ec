import { subscribe } from "node:diagnostics_channel";
import type { Server, ServerResponse } from "node:http";

/** Half of the minute that a process is given to stop. The rest is for its background work. */
const PATIENCE_MS = 30_000;

type Exchange = { server: Server; response: ServerResponse };

/**
 * At SIGTERM, Next.js stops listening and waits for its connections to end. Node closes only those that are idle at
 * that moment, and goes on serving the others for as long as their callers keep them alive.
 */
export function closeConnectionsOnStop(): void {
  const servers = new Set<Server>();
  subscribe("http.server.request.start", (message) => {
    const { server, response } = message as Exchange;
    servers.add(server);
    if (!server.listening) response.setHeader("connection", "close");
  });
  // This answer has offered to keep its connection, so the caller's next request may be on its way already.
  subscribe("http.server.response.finish", (message) => {
    const { server } = message as Exchange;
    if (!server.listening) server.keepAliveTimeout = 1_000;
  });
  // For a stream that never ends, and a connection that never sends a request.
  process.once("SIGTERM", () => {
    for (const server of servers) setTimeout(() => server.closeAllConnections(), PATIENCE_MS).unref();
  });
}
