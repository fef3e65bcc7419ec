import { once } from "node:events";
import { Agent, createServer, get } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { listen, loopback } from "@/lib/dev/ports";
import { closeConnectionsOnStop } from "./close-connections";

test.each(["asks again", "falls silent"])("a stopping server closes a connection whose caller %s", async (caller) => {
  closeConnectionsOnStop();
  const listener = process.listeners("SIGTERM").at(-1);
  onTestFinished(() => void process.off("SIGTERM", listener));
  // It stops during its first request, as Next.js stops it.
  const server = createServer({ keepAliveTimeout: 600_000 }, (_request, response) => {
    if (server.listening) server.close();
    response.end();
  });
  const options = { host: loopback, port: await listen(server), agent: new Agent({ keepAlive: true, maxSockets: 1 }) };
  onTestFinished(() => options.agent.destroy());
  const closed = once(server, "close");
  const ask = () => new Promise((resolve) => get(options, (answer) => resolve(answer.resume().headers.connection)));

  expect(await ask()).toBe("keep-alive");
  if (caller === "asks again") expect(await ask()).toBe("close");
  await closed;
});
