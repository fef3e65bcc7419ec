import { connect, createServer, type Socket } from "node:net";
import { pipeline } from "node:stream";
import { onTestFinished } from "vitest";
import { listen, loopback } from "@/lib/dev/ports";
import { settings } from "@/lib/platform/config/settings";

/** A way to the database that can be cut: now, or as soon as a statement that matches `cutAfter` has passed. */
export async function startRelay() {
  const database = new URL(settings().DATABASE_URL);
  const sockets: Socket[] = [];
  const relay = { url: "", isCut: false, refused: 0, cut, cutAfter: undefined as RegExp | undefined };
  const server = createServer((client) => {
    if (relay.isCut) {
      relay.refused += 1;
      return client.destroy();
    }
    const upstream = connect(Number(database.port || 5432), database.hostname);
    sockets.push(client, upstream);
    // Unlike `pipe`, this passes a reset on. Else a killed process's transaction would stay open, with its locks.
    pipeline(client, upstream, client, () => {});
    client.on("data", (bytes) => relay.cutAfter?.test(bytes.toString()) && cut());
  });
  function cut() {
    Object.assign(relay, { isCut: true, cutAfter: undefined });
    for (const socket of sockets) socket.destroy();
  }
  const port = await listen(server);
  onTestFinished(() => void server.close());
  relay.url = Object.assign(new URL(database), { host: `${loopback}:${port}` }).href;
  return relay;
}
