import { logFailure } from "@/lib/platform/log/log";
import { t as english } from "@/lib/texts";
import { type Refusal, secondsUntil } from "./refusal";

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
