import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { listen, loopback } from "@/lib/dev/ports";

export type Receiver = Awaited<ReturnType<typeof startReceiver>>;

type Received = { id: string; name: string; userId: string };

/** A service that the site's handlers call. It can be made to refuse. */
export async function startReceiver() {
  const server = createServer(async (request, response) => {
    const event = (await json(request).catch(() => null)) as Received | null;
    if (!event || receiver.refuses) return void response.writeHead(503).end();
    receiver.events.set(event.id, event);
    response.end();
  });
  const receiver = {
    url: `http://${loopback}:${await listen(server)}`,
    refuses: false,
    /** By id, in the order in which they first came. */
    events: new Map<string, Received>(),
    stop: () => server.close().closeAllConnections(),
  };
  return receiver;
}
