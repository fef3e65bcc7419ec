import { inBackground } from "@/lib/platform/background";
import { anyOf, queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";

// What a provider's token endpoint last said against the client or a sign-in, which no account's row would show.
// Nothing waits for these writes, so that they can never cost or delay a token.

export type FailureKind = "client" | "sign_in";

export function noteFailure(provider: string, kind: FailureKind, cause: string): void {
  const sql = `INSERT INTO ${table("ProviderFailure")} (provider, kind, error, at) VALUES ($1, $2, $3, $4)
    ON CONFLICT (provider, kind) DO UPDATE SET error = $3, at = $4`;
  inBackground("Noting a provider's failure", queryPrepared(sql, [provider, kind, lastErrorOf(cause), new Date()]));
}

export function clearFailures(provider: string, kinds: FailureKind[]): void {
  const sql = `DELETE FROM ${table("ProviderFailure")} WHERE provider = $1 AND kind = ${anyOf("$2")} AND at <= $3`;
  inBackground("Clearing a provider's failures", queryPrepared(sql, [provider, kinds, new Date()]));
}

const MAX_LENGTH = 200;

/**
 * A failure's cause, as the account keeps it. The cause has lost the secrets that we sent. This also drops whatever
 * looks like one, since a provider may repeat a token in part, or in another encoding.
 */
export function lastErrorOf(cause: string): string {
  const scrubbed = cause.replace(/[\w%+=-]{20,}/g, (word) => (/^[a-z_-]+$/.test(word) ? word : "…"));
  return scrubbed.slice(0, MAX_LENGTH).toWellFormed();
}
