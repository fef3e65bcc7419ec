import { describeError } from "./log";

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
