import { type Refusal, secondsUntil } from "@/lib/http/refusal";
import { isBusy } from "@/lib/http/take-turn";
import { isDatabaseDown } from "@/lib/platform/db/errors";
import { logFailure } from "@/lib/platform/log/log";

/** RFC 6749 §5.2. */
export function oauthError(status: number, error: string, error_description: string): Response {
  return Response.json({ error, error_description }, { status });
}

export function tooManyRequests({ error, cause, until = new Date() }: Refusal): Response {
  logFailure("warn", error, cause);
  const response = oauthError(429, "temporarily_unavailable", "too many requests");
  response.headers.set("retry-after", secondsUntil(until));
  return response;
}

/** On an error that it does not know, the MCP SDK gives up its refresh token and sends the user to sign in again. */
export function answerOutage(cause: unknown): Response {
  if (!isDatabaseDown(cause) && !isBusy(cause)) throw cause;
  logFailure("error", isBusy(cause) ? "busy" : "service_unavailable", cause);
  const response = oauthError(503, "temporarily_unavailable", "try again shortly");
  response.headers.set("retry-after", "5");
  return response;
}
