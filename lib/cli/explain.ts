import { isDatabaseDown } from "@/lib/platform/db/errors";

/** A failure in one plain message. With `LOG_LEVEL=debug`, its stack as well. */
export function explain(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (process.env.LOG_LEVEL === "debug") return error.stack ?? error.message;
  const code = "code" in error ? error.code : undefined;

  if (code === "ERR_MODULE_NOT_FOUND" && error.message.includes("generated")) {
    return "The database client is missing. Run `npx prisma generate`.";
  }
  if (code === "P2021" || code === "42P01") return "The database lacks a table. Run `npm run migrate`.";
  if (/^(SELF_SIGNED_CERT_IN_CHAIN|DEPTH_ZERO_SELF_SIGNED_CERT|UNABLE_TO_VERIFY_LEAF_SIGNATURE)$/.test(String(code))) {
    return `A server's certificate is not trusted: ${error.message}. If it is the database's, set DATABASE_CA.`;
  }
  if (isDatabaseDown(error)) return "The database does not answer. Check DATABASE_URL, or start `npm run dev`.";
  // Above its last line, a message of Prisma's repeats the query's arguments.
  return error.name.startsWith("Prisma") ? String(error.message.trim().split("\n").at(-1)) : error.message;
}
