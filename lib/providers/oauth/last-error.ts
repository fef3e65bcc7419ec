const MAX_LENGTH = 200;

/**
 * A failure's cause, as the account keeps it. The cause has lost the secrets that we sent. This also drops whatever
 * looks like one, since a provider may repeat a token in part, or in another encoding.
 */
export function lastErrorOf(cause: string): string {
  const scrubbed = cause.replace(/[\w%+=-]{20,}/g, (word) => (/^[a-z_-]+$/.test(word) ? word : "…"));
  return scrubbed.slice(0, MAX_LENGTH).toWellFormed();
}
