import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { listen } from "@/lib/dev/ports";
import { settings } from "@/lib/platform/config/settings";
import { dispatch } from "@/lib/testing/routes";

/** The app's route handlers over HTTP, for other processes. It needs no build, and so renders no page. */
export async function serveRoutes() {
  const server = createServer(async (incoming, outgoing) => {
    const { method, url = "/" } = incoming;
    const bytes = await buffer(incoming);
    const init = { method, headers: incoming.headers as Record<string, string>, body: bytes.length ? bytes : null };
    const answered = await dispatch(new Request(settings().AUTH_URL + url, init)).catch((error) => {
      console.error(error);
      return new Response(null, { status: 500 });
    });
    const response = answered ?? new Response(null);
    outgoing.writeHead(response.status, [...response.headers].flat()).end(Buffer.from(await response.arrayBuffer()));
  });
  return { port: await listen(server), stop: () => server.close().closeAllConnections() };
}
