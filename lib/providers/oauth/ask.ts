import { readText } from "@/lib/http/body";
import { isJsonObject, parseJson } from "@/lib/http/json";
import { outboundFetch } from "@/lib/platform/config/outbound-proxy";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { describeError, log } from "@/lib/platform/log/log";

export const PROVIDER_DEADLINE_MS = 10_000;
const MAX_ANSWER_BYTES = 1024 * 1024;

/** Its message goes to the log, so it never holds a token. */
export class ProviderError extends Error {
  override name = "ProviderError";

  constructor(
    readonly reason: "provider_unavailable" | "provider_error" | "cancelled" | "not_admitted",
    message: string,
    readonly answer?: Pick<ProviderAnswer, "status" | "headers">,
  ) {
    super(message);
  }
}

/** By name, because a cache of the process may throw the class of another copy of this module. */
export function isProviderError(error: unknown): error is ProviderError {
  return error instanceof Error && error.name === "ProviderError";
}

/** For `catch`, where the caller can do without an answer. */
export function ignoreProviderError(cause: unknown): undefined {
  if (!isProviderError(cause)) throw cause;
  log.warn({ cause }, "A provider did not answer");
}

export type ProviderAnswer = {
  status: number;
  headers: Headers;
  /** Undefined unless the body is JSON, a form or a JWT, which is given as text. */
  body: Json | undefined;
};

export type Send = (url: string, init: RequestInit) => Promise<Response>;

/** Without its query, which can hold a secret. */
const nameOf = (url: string) => url.replace(/\?.*/s, "");

/** Every call to a provider: with a deadline and a size limit, and with no redirect, which could take a token along. */
export async function askProvider(
  url: string,
  { send = outboundFetch, ...init }: RequestInit & { send?: Send } = {},
  deadlineMs = PROVIDER_DEADLINE_MS,
): Promise<ProviderAnswer> {
  const headers = new Headers(init.headers);
  if (!headers.has("accept")) headers.set("accept", "application/json");
  headers.set("user-agent", "Lanyard");

  const call = new AbortController();
  const deadline = setTimeout(() => call.abort(new Error("The time ran out")), deadlineMs);
  try {
    const response = await send(url, { ...init, headers, redirect: "manual", cache: "no-store", signal: call.signal });
    const text = await readText(response, MAX_ANSWER_BYTES);
    if (text === null) {
      call.abort();
      throw new ProviderError("provider_error", `The answer from ${nameOf(url)} is over 1 MB.`);
    }
    return { status: response.status, headers: response.headers, body: parseBody(text, response.headers) };
  } catch (error) {
    if (isProviderError(error)) throw error;
    throw new ProviderError("provider_unavailable", `${nameOf(url)} did not answer: ${describeError(error)}`);
  } finally {
    clearTimeout(deadline);
  }
}

function parseBody(text: string, headers: Headers): Json | undefined {
  if (headers.get("content-type")?.startsWith("application/jwt")) return text.trim();
  const json = parseJson(text);
  if (json !== undefined || !headers.get("content-type")?.includes("x-www-form-urlencoded")) return json;
  return Object.fromEntries(new URLSearchParams(text));
}

export function isOutage({ status }: ProviderAnswer): boolean {
  return status >= 500 || status === 429;
}

/** GETs JSON, and throws on any other answer. */
export async function getJson(url: string, accessToken?: string, send?: Send): Promise<Json> {
  const answer = await askProvider(url, {
    headers: accessToken ? { authorization: `Bearer ${accessToken}` } : {},
    send,
  });
  if (answer.status !== 200) {
    const reason = isOutage(answer) ? "provider_unavailable" : "provider_error";
    const { status, headers } = answer;
    throw new ProviderError(reason, `${nameOf(url)} answered ${status}.`, { status, headers });
  }
  if (answer.body === undefined) {
    throw new ProviderError("provider_error", `The answer from ${nameOf(url)} is not JSON, or nests too deeply.`);
  }
  return answer.body;
}

export async function getJsonObject(url: string, accessToken?: string, send?: Send): Promise<JsonObject> {
  const body = await getJson(url, accessToken, send);
  if (isJsonObject(body)) return body;
  throw new ProviderError("provider_error", `The answer from ${nameOf(url)} is not a JSON object.`);
}
