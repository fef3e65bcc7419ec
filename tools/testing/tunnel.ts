import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, connect } from "node:net";
import type { Duplex } from "node:stream";

/** An HTTP proxy on loopback. It joins each `host:port` of `routes` to that loopback port, and refuses any other. */
export async function startTunnel(routes: Record<string, number> = {}) {
  const asked: { target?: string; authorization?: string }[] = [];
  const sockets = new Set<Duplex>();
  const server = createServer().on("connect", ({ url: target = "", headers }, client) => {
    asked.push({ target, authorization: headers["proxy-authorization"] });
    sockets.add(client.on("error", () => {}));
    const port = routes[target];
    if (!port) return void client.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    const upstream = connect(port, "127.0.0.1").on("error", () => client.destroy());
    sockets.add(upstream);
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  function stop() {
    for (const socket of sockets) socket.destroy();
    server.close();
  }
  return { host: `127.0.0.1:${(server.address() as AddressInfo).port}`, routes, asked, stop };
}
