import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Server } from "node:net";

/** Everything in dev/ listens here and nowhere else: none of it asks for a password. */
export const loopback = "127.0.0.1";

/** Starts a server on loopback and returns its port. Port 0 takes any free one. */
export async function listen(server: Server, port = 0) {
  await once(server.listen(port, loopback), "listening");
  return (server.address() as AddressInfo).port;
}

// A port stays free until whoever asked for it listens, and must not go to another meanwhile.
const promised = new Set<number>();

/** The first free port from `preferred` on, or with no preference any free port. */
export async function freePort(preferred = 0): Promise<number> {
  for (let port = preferred; port < Math.min(preferred + 100, 65_536); port++) {
    if (promised.has(port)) continue;
    // `localhost` may mean either address, and macOS lets a server bind loopback while another holds every address.
    if (port && ((await answers(port, loopback)) || (await answers(port, "::1")))) continue;
    const server = createServer();
    const taken = await listen(server, port).catch(() => undefined);
    if (!taken) continue;
    await once(server.close(), "close");
    promised.add(taken);
    return taken;
  }
  throw new Error(`Port ${preferred} is busy, and so are those after it.`);
}

/** Whether anything listens there. */
export async function answers(port: number, host: string) {
  const socket = connect(port, host);
  try {
    await once(socket, "connect", { signal: AbortSignal.timeout(500) });
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
