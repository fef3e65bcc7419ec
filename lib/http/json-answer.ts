import { logFailure } from "@/lib/platform/log/log";
import { t as english } from "@/lib/texts";
import type { Refusal } from "./refusal";

/** A refusal for a script or a program, which has no page to show it on. One for a limit is always a 429. */
export function refusalJson(
  status: number,
  { error, cause, provider, until }: Refusal,
  more: object = {},
  t = english,
): Response {
  const ref = logFailure("warn", error, cause ?? error, { provider });
  const message = t(`errors.${error}`, {
    provider: provider ?? t("common.theProvider"),
    until: until?.toUTCString() ?? "",
  });
  const headers = until && { "retry-after": secondsUntil(until) };
  return Response.json(
    { error, message, ref, until, ...more },
    { status: error === "too_many_tries" ? 429 : status, headers },
  );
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
