function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

export function isUniqueViolation(error: unknown): boolean {
  // P2010 is any failure of a raw query, and quotes PostgreSQL's own code.
  return /^(P2002|23505)$/.test(codeOf(error)) || (codeOf(error) === "P2010" && String(error).includes("`23505`"));
}

export function isRowMissing(error: unknown): boolean {
  return codeOf(error) === "P2025";
}

export function isForeignKeyViolation(error: unknown): boolean {
  return /^(P2003|23503)$/.test(codeOf(error));
}

/** PostgreSQL has rolled this transaction back, so that the other could go on. */
export function isDeadlock(error: unknown): boolean {
  return error instanceof Error && sqlStateOf(error) === "40P01";
}

/** A schema, table, column or function does not exist, as PostgreSQL or Prisma says it. */
export function isMigrationMissing(error: unknown): boolean {
  return /^(3F000|42P01|42703|42883|P202[12])$/.test(codeOf(error));
}

// From the socket, PostgreSQL (classes 08 and 57P, too many connections) and Prisma, in that order.
const outageCodes =
  /^(ECONNREFUSED|ECONNRESET|ETIMEDOUT|EPIPE|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|08\w{3}|57P0\d|53300|P100[128]|P1017|P202[48]|P2037)$/;

// The driver gives these no code, and Prisma passes some on as text.
const outageMessages =
  /Connection terminated|connection error|timeout exceeded when trying to connect|Query read timeout|terminating connection|database system is|reach database server|closed the connection/i;

/** The database cannot do this now, and may later: it is away, takes no writes, or has ended a statement that waited. */
export function isDatabaseDown(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  if (isReadOnly(error) || /^(57014|55P03|53100)$/.test(sqlStateOf(error))) return true;
  return outageCodes.test(codeOf(error)) || outageMessages.test(error.message) || isDatabaseDown(error.cause);
}

/** As a standby is, or a primary during a failover. */
export function isReadOnly(error: unknown): boolean {
  return error instanceof Error && sqlStateOf(error) === "25006";
}

/** For `catch`, where a read can do without a write that the next one will repeat. */
export function ignoreReadOnly(error: unknown): void {
  if (!isReadOnly(error)) throw error;
}

/** PostgreSQL's own code, wherever `pg`, Prisma's adapter or Prisma has put it. */
export function sqlStateOf(error: Error): string {
  type FromAdapter = { cause?: { originalCode?: string } };
  const { meta } = error as { meta?: { driverAdapterError?: FromAdapter } };
  return (meta?.driverAdapterError ?? (error as FromAdapter)).cause?.originalCode ?? codeOf(error);
}
