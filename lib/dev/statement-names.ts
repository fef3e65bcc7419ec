// The messages are those of https://www.postgresql.org/docs/current/protocol-message-formats.html.

const BODY = 5;

/** Gives one connection's prepared statements names of their own, on a backend that it shares with others. */
export class StatementNames {
  private static connections = 0;
  private readonly prefix = `${++StatementNames.connections}:`;
  /** Those that it has used, as the backend knows them. */
  readonly used = new Set<string>();

  /** The client's message, with the prefix before the statement that it names, if any. */
  rename(message: Buffer): Buffer {
    const at = nameAt(message);
    if (!at || message[at] === 0) return message;
    this.used.add(this.prefix + message.toString("utf8", at, message.indexOf(0, at)));
    const renamed = Buffer.concat([message.subarray(0, at), Buffer.from(this.prefix), message.subarray(at)]);
    renamed.writeUInt32BE(renamed.length - 1, 1);
    return renamed;
  }
}

function nameAt(message: Buffer): number | undefined {
  const type = message.toString("latin1", 0, 1);
  if (type === "P") return BODY;
  // Bind names its portal first.
  if (type === "B") return message.indexOf(0, BODY) + 1;
  // Describe and Close name a statement or a portal.
  if ((type === "D" || type === "C") && message.toString("latin1", BODY, BODY + 1) === "S") return BODY + 1;
}
