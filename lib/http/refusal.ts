import { logFailure } from "@/lib/platform/log/log";
import type { ErrorCode, NoticeCode } from "@/lib/texts";
import { safeReturnTo, withQuery } from "./urls";

export type Refusal = {
  ok: false;
  error: ErrorCode;
  /** For the log only. */
  cause?: unknown;
  /** The id of the provider that the message names. */
  provider?: string;
  /** When a lock or a limit ends. */
  until?: Date;
  /** The name of the field at which the page shows it. */
  field?: string;
};

export type Result<T extends object = object> = ({ ok: true } & T) | Refusal;

export function refuse(error: ErrorCode, more: Omit<Refusal, "ok" | "error"> = {}): Refusal {
  return { ok: false, error, ...more };
}

/** Logs the cause, and gives the page's URL with what `<Outcome>` needs to explain it. */
export function refusalUrl(page: string, { error, cause, provider, until, field }: Refusal): string {
  const ref = logFailure("warn", error, cause ?? error, { provider });
  return withQuery(page, { error, ref, provider, until: until?.toISOString(), field });
}

/** A page's path without the outcome of an earlier form. */
export function withoutOutcome(page: URL): string {
  const url = new URL(page);
  for (const name of ["error", "notice", "ref", "field", "until"]) url.searchParams.delete(name);
  return safeReturnTo(url.href);
}

export function noticeUrl(page: string, notice: NoticeCode, provider?: string): string {
  return withQuery(page, { notice, provider });
}

/** Back to the page, which says how it went. */
export function resultUrl(page: string, result: Result, notice: NoticeCode): string {
  return result.ok ? noticeUrl(page, notice) : refusalUrl(page, result);
}

/** The value of Retry-After for a refusal that ends at `until`: whole seconds, and at least one. */
export function secondsUntil(until: Date): string {
  return String(Math.max(1, Math.ceil((until.getTime() - Date.now()) / 1000)));
}

/** The Retry-After header for a redirect to a URL from `refusalUrl`, if that refusal has an end. */
export function retryAfterOf(url: string): Record<string, string> {
  const query = new URL(url).searchParams;
  const until = new Date(query.get("until") ?? Number.NaN);
  return query.has("error") && !Number.isNaN(until.getTime()) ? { "retry-after": secondsUntil(until) } : {};
}
