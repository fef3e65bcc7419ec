import { connect, createServer, type Socket } from "node:net";
import { onTestFinished } from "vitest";
import { freePort, listen, loopback } from "@/lib/dev/ports";
import { settings } from "@/lib/platform/config/settings";
import { pool, refreshPool } from "@/lib/platform/db/pool";
import { useSettings } from "@/lib/testing/world";
import { hasPgBouncer, startPgBouncer } from "@/tools/testing/front";

/** Inside a test: `pool()` and `db()` are new ones, on this URL and with these parameters, until the test ends. */
export function useDatabase(url: string, parameters: Record<string, string> = {}): void {
  const changed = new URL(url);
  for (const [name, value] of Object.entries(parameters)) changed.searchParams.set(name, value);
  useSettings({ DATABASE_URL: changed.href });
  const forget = () =>
    ["pool", "db", "refresh pool", "refresh db"].map((name) =>
      Reflect.deleteProperty(globalThis, Symbol.for(`lanyard.${name}`)),
    );
  forget();
  onTestFinished(async () => void (await Promise.all([pool().end(), refreshPool().end()]).finally(forget)));
}

/** For `describe.each`: the ways to the test's database that this machine has, each with a function for its URL. */
export const waysToDatabase = Object.entries({
  directly: async () => settings().DATABASE_URL,
  ...(hasPgBouncer && { "through PgBouncer": usePgBouncer }),
});

async function usePgBouncer() {
  const pooler = await startPgBouncer(await freePort(), settings().DATABASE_URL);
  onTestFinished(pooler.stop);
  return pooler.url;
}

/** A way to the test's database that can freeze: it then keeps every connection open, and passes nothing on. */
export async function useFreezer() {
  const url = new URL(settings().DATABASE_URL);
  const { hostname, port } = url;
  const sockets: Socket[] = [];
  let isFrozen = false;
  const server = createServer({ allowHalfOpen: true }, (client) => {
    sockets.push(client.on("error", () => {}));
    if (isFrozen) return;
    const upstream = connect(Number(port || 5432), hostname).on("error", () => {});
    sockets.push(upstream);
    client.pipe(upstream).pipe(client);
  });
  url.host = `${loopback}:${await listen(server)}`;
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  function freeze() {
    isFrozen = true;
    for (const socket of sockets) socket.unpipe();
  }
  return { url: url.href, freeze };
}
