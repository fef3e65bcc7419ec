import { secondsUntil } from "@/lib/http/json-answer";
import type { Refusal } from "@/lib/http/refusal";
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
