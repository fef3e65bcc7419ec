import { connect, createServer, type Socket } from "node:net";
import { pipeline } from "node:stream";
import { listen, loopback } from "@/lib/dev/ports";

export type MailRelay = Awaited<ReturnType<typeof startMailRelay>>;

/** Stands before the inbox, and can be made to hang or to refuse. */
export async function startMailRelay(inboxUrl: string) {
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket.on("error", () => {}).on("close", () => sockets.delete(socket)));
    if (relay.mode === "refuse") socket.end("421 Try again later\r\n");
    if (relay.mode === "pass") pipeline(socket, connect(Number(new URL(inboxUrl).port), loopback), socket, () => {});
  });
  const relay = {
    url: `smtp://${loopback}:${await listen(server)}`,
    mode: "pass" as "pass" | "hang" | "refuse",
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
  return relay;
}
