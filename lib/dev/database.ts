import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import type { PGliteInterface } from "@electric-sql/pglite";
import pLimit from "p-limit";
import { listen, loopback } from "./ports";
import { StatementNames } from "./statement-names";

export type Database = { url: string; stop(): Promise<void> };

// The messages are those of https://www.postgresql.org/docs/current/protocol-message-formats.html.
const readyAndIdle = Buffer.from("Z\0\0\0\x05I");
const sync = Buffer.from("S\0\0\0\x04");
const protocolMajor = 3;
const cancelRequest = 80877102;

/**
 * Puts PGlite behind a PostgreSQL socket, and closes it on `stop`. PGlite has a single backend, so each connection has
 * it to itself from its first message until it is idle again, much as behind PgBouncer in transaction mode.
 */
export async function serveDatabase(pglite: PGliteInterface, port = 0): Promise<Database> {
  const oneAtATime = pLimit(1);
  const connections = new Map<Socket, Promise<void>>();

  async function serve(socket: Socket) {
    const messages = readMessages(socket);
    const names = new StatementNames();
    // PGlite ignores the zone that a client asks for, and goes back to that of the process at any client's RESET.
    await oneAtATime(() => pglite.exec("SET timezone = 'UTC'"));

    for (let first = await messages.next(); first.value; first = await messages.next()) {
      await oneAtATime(async () => {
        for (let message: Buffer | undefined = first.value; message; message = (await messages.next()).value) {
          const answer = Buffer.from(await pglite.execProtocolRaw(names.rename(message)));
          socket.write(answer);
          if (answer.subarray(-readyAndIdle.length).equals(readyAndIdle)) return;
        }
        // The client left in the middle of a query or a transaction.
        await pglite.execProtocolRaw(sync);
        await pglite.exec("ROLLBACK");
      });
    }
    // One that the client has closed itself is gone already.
    for (const name of names.used) await oneAtATime(() => pglite.exec(`DEALLOCATE "${name}"`).catch(() => {}));
  }

  const server = createServer({ noDelay: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    const served = serve(socket)
      .catch((error) => console.error("The embedded database dropped a connection:", error))
      .finally(() => {
        socket.destroy();
        connections.delete(socket);
      });
    connections.set(socket, served);
  });

  return {
    url: `postgres://postgres@${loopback}:${await listen(server, port)}/postgres?sslmode=disable`,
    async stop() {
      const closed = once(server.close(), "close");
      for (const socket of connections.keys()) socket.destroy();
      await Promise.all([closed, ...connections.values()]);
      await pglite.close();
    },
  };
}

/** Yields a client's whole messages, until it leaves. */
async function* readMessages(socket: Socket): AsyncGenerator<Buffer, undefined> {
  let pending = Buffer.alloc(0);
  let started = false;
  try {
    for await (const chunk of socket) {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= 5) {
        // Up to the start-up message there is no type byte before the length.
        const length = started ? 1 + pending.readUInt32BE(1) : pending.readUInt32BE(0);
        if (!started && (length < 8 || length > 10_000)) return; // Not a PostgreSQL client.
        if (pending.length < length) break;
        const message = pending.subarray(0, length);
        pending = pending.subarray(length);

        if (started ? typeOf(message) === "X" : message.readUInt32BE(4) === cancelRequest) return;
        started ||= message.readUInt16BE(4) === protocolMajor;
        if (!started)
          socket.write("N"); // It asked for encryption.
        else if (typeOf(message) === "\0" && !asksForOurDatabase(message)) return void socket.write(noSuchDatabase());
        else yield message;
      }
    }
  } catch {
    // A connection that was reset has left like any other.
  }
}

// PGlite would serve its one database under any name, and `prisma migrate dev` would wipe it as its shadow database.
function asksForOurDatabase(startup: Buffer) {
  const fields = startup.toString("utf8", 8).split("\0");
  return fields[fields.indexOf("database") + 1] === "postgres" || !fields.includes("database");
}

function noSuchDatabase() {
  const text = 'The embedded server has only the database "postgres". For a migration, use `npm run migrate:new`.';
  const message = Buffer.from(`E\0\0\0\0SFATAL\0C0A000\0M${text}\0\0`);
  message.writeUInt32BE(message.length - 1, 1);
  return message;
}

function typeOf(message: Buffer) {
  return message.toString("latin1", 0, 1);
}
