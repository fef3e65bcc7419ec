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

export function isDatabaseDown(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return outageCodes.test(codeOf(error)) || outageMessages.test(error.message) || isDatabaseDown(error.cause);
}
