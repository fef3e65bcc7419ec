import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { type Duplex, pipeline } from "node:stream";
import { TLSSocket } from "node:tls";
import { makeCertificate } from "@/lib/dev/certificate";
import type { ScriptedServer } from "@/lib/dev/stand-ins/server";
import { hostMap } from "./reroute";

/**
 * Lets a browser reach the stand-ins under their real https addresses, so that a callback is truly cross-site.
 * Playwright's `route()` cannot do this, because it does not see a request that follows a redirect.
 */
export async function startBrowserProxy(...standIns: ScriptedServer[]) {
  const hosts = hostMap(standIns);
  const { certificate: cert, privateKey: key } = await makeCertificate();
  const tunnels = new Set<Duplex>();
  const server = createServer((_request, response) => response.writeHead(502).end());
  server.on("connect", (request, socket) => {
    tunnels.add(socket.on("error", () => socket.destroy()));
    const standIn = hosts[request.url?.replace(/:443$/, "") ?? ""];
    if (!standIn) return void socket.end("HTTP/1.1 502 Bad Gateway\r\n\r\n");
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    const browser = new TLSSocket(socket, { isServer: true, cert, key });
    pipeline(browser, connect(Number(new URL(standIn).port), "127.0.0.1"), browser, () => socket.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const proxy = { server: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, bypass: "localhost,127.0.0.1" };
  return {
    /** For Playwright's `browser.newContext()`. */
    contextOptions: { proxy, ignoreHTTPSErrors: true },
    async stop() {
      for (const socket of tunnels) socket.destroy();
      server.closeAllConnections();
      await once(server.close(), "close");
    },
  };
}
