import { once } from "node:events";
import { connect, type Socket } from "node:net";
import pg from "pg";

/** How long a server gets to take a request to cancel, or to close a connection. */
const GRACE_MS = 2_000;
const CANCEL_REQUEST = 80877102;

/** What `pg` has, and its types leave out. */
type Internals = { processID: number; secretKey: number; connectionParameters: { query_timeout: number } };

/**
 * A connection whose `query_timeout` ends the query in PostgreSQL too. `pg` alone only stops waiting, so a query that
 * waits for a lock would keep its backend while the pool opens another. `statement_timeout` is no way out, because
 * PgBouncer refuses it at the start of a connection and loses it later.
 */
export class BoundedClient extends pg.Client {
  readonly #timeout: number;
  /** One for each query that is under way or queued, in their order. */
  readonly #timers: (NodeJS.Timeout | undefined)[] = [];

  constructor(config?: pg.ClientConfig) {
    super(config);
    const { connectionParameters } = this as unknown as Internals;
    this.#timeout = Number(connectionParameters.query_timeout);
    connectionParameters.query_timeout = 0;

    // The first "ready" of a connection answers no query.
    this.once("connect", () =>
      this.connection.prependListener("readyForQuery", () => clearTimeout(this.#timers.shift())),
    );
    this.on("drain", () => this.#stopTimers()).on("end", () => this.#stopTimers());
    // Without a listener, a lost connection would end the process. A query under way still gets its own error.
    this.on("error", () => {});
  }

  // biome-ignore lint/suspicious/noExplicitAny: This passes on all the overloads of `pg`.
  override query(query: any, ...rest: unknown[]): any {
    const ownTimeout = query?.submit ? undefined : query?.query_timeout;
    const timeout = ownTimeout || this.#timeout;
    this.#timers.push(timeout ? setTimeout(() => this.#giveUp(), timeout).unref() : undefined);
    return Reflect.apply(super.query, this, [ownTimeout ? { ...query, query_timeout: 0 } : query, ...rest]);
  }

  override end(...args: unknown[]): Promise<void> {
    setTimeout(() => this.connection.stream.destroy(), GRACE_MS).unref();
    return Reflect.apply(super.end, this, args);
  }

  #stopTimers() {
    for (const timer of this.#timers.splice(0)) clearTimeout(timer);
  }

  /**
   * The connection stays open for now, since PgBouncer cancels only for a client that is still there. It is not read,
   * so the pool cannot hand it on to a query that the cancel would then hit.
   */
  async #giveUp() {
    const socket = (this.connection.stream as Socket).pause();
    await this.#cancel(socket.remoteAddress).catch(() => {}); // A frozen server takes no request.
    socket.destroy(new Error("Query read timeout"));
  }

  /** https://www.postgresql.org/docs/current/protocol-flow.html#PROTOCOL-FLOW-CANCELING-REQUESTS */
  async #cancel(address = this.host) {
    const { processID, secretKey } = this as unknown as Internals;
    const request = Buffer.alloc(16);
    for (const [index, value] of [16, CANCEL_REQUEST, processID, secretKey].entries()) {
      request.writeInt32BE(value, index * 4);
    }
    const socket = address.startsWith("/") ? connect(`${address}/.s.PGSQL.${this.port}`) : connect(this.port, address);
    try {
      socket.resume().write(request);
      await once(socket, "close", { signal: AbortSignal.timeout(GRACE_MS) });
    } finally {
      socket.destroy();
    }
  }
}
