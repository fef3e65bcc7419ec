import { randomBytes } from "node:crypto";
import pino from "pino";
import { perProcess } from "@/lib/platform/config/per-process";

const level = process.env.LOG_LEVEL?.trim() ?? "";

export const log = perProcess("log", () =>
  pino({
    level: level === "silent" || level in pino.levels.values ? level : "info",
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
    serializers: { cause: describeError },
  }),
);

/**
 * An error as its chain of messages. Log errors as `cause`, which comes through here: their other fields can hold
 * tokens, and so can the lines above the last in Prisma's messages, which repeat the query's arguments.
 */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const code = "code" in error ? String(error.code) : "";
  const message = (error.name.startsWith("Prisma") ? error.message.trim().split("\n").at(-1) : error.message) || code;
  return error.cause instanceof Error ? `${message}: ${describeError(error.cause)}` : message;
}

/** Logs why something failed, and returns the reference under which the visitor's page shows it. */
export function logFailure(level: "warn" | "error", error: string, cause: unknown, more: object = {}): string {
  const ref = randomBytes(4).toString("hex");
  const stack =
    level === "error" && cause instanceof Error ? cause.stack?.match(/^ {4}at .*/gm)?.join("\n") : undefined;
  log[level]({ ref, error, cause, stack, ...more }, "Request refused");
  return ref;
}

const MAX_MESSAGE_LENGTH = 2_000;

/** Only the message, since an error's other fields can hold tokens. A job or a handler can throw anything at all. */
export function messageOf(cause: unknown): string {
  try {
    // PostgreSQL stores neither a NUL nor half of a surrogate pair.
    return describeError(cause).slice(0, MAX_MESSAGE_LENGTH).toWellFormed().replaceAll("\0", "\uFFFD");
  } catch {
    return "What was thrown cannot be shown as text.";
  }
}
