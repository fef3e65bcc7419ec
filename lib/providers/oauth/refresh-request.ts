import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import { isOutage, isProviderError, type ProviderAnswer } from "./ask";
import type { Provider } from "./descriptor";
import { metadataOf } from "./metadata";
import { clearFailures, noteFailure } from "./provider-failures";
import {
  describeAnswer,
  errorOf,
  postAsClient,
  readTokens,
  refusesClient,
  requestTokens,
  type Tokens,
} from "./token-endpoint";

/** Longer than for other calls: giving up may lose a refresh token that the provider has already rotated. */
const REFRESH_DEADLINE_MS = 20_000;

const rotation = z.object({ refresh_token: z.string().min(1) });

export type RefreshFailure = {
  kind: "failed";
  cause: string;
  /** Not an outage, so waiting will not mend it. */
  isRefusal?: boolean;
  /** A refusal in unknown words, which may be about the grant or about the client. */
  mayBeDead?: boolean;
  /** The provider may have spent the refresh token, in an answer that did not reach us. */
  isInterrupted?: boolean;
  retryAfterSeconds?: number;
  /** An answer with no usable access token may have rotated the refresh token all the same. */
  refreshToken?: string;
};

export type RefreshAnswer = { kind: "tokens"; tokens: Tokens } | { kind: "dead"; cause: string } | RefreshFailure;

/** RFC 6749 §6. Takes REFRESH_DEADLINE_MS at most, discovery included. */
export async function requestRefresh(provider: Provider, refreshToken: string): Promise<RefreshAnswer> {
  const deadline = Date.now() + REFRESH_DEADLINE_MS;
  let answer: ProviderAnswer;
  try {
    const form = { ...provider.refreshParams?.(), grant_type: "refresh_token", refresh_token: refreshToken };
    answer = await requestTokens(provider, form, deadline);
  } catch (error) {
    if (isProviderError(error)) return { kind: "failed", cause: error.message, isInterrupted: true };
    throw error;
  }

  const tokens = readTokens(answer, provider.scopeSeparator);
  if (tokens) {
    clearFailures(provider.id, ["client"]);
    return { kind: "tokens", tokens };
  }
  const rotated = answer.status === 200 ? rotation.safeParse(answer.body).data?.refresh_token : undefined;
  const cause = `The token endpoint answered ${describeAnswer(answer, [refreshToken, rotated, provider.clientSecret])}`;
  const isDead =
    saysDead(provider, answer) || (await provesDead(provider, answer, refreshToken, deadline - Date.now()));
  if (isDead) return { kind: "dead", cause };
  if (refusesClient(answer)) noteFailure(provider.id, "client", cause);
  return {
    kind: "failed",
    cause,
    isRefusal: !isOutage(answer) && isJsonObject(answer.body),
    mayBeDead: isUnknownRefusal(provider, answer),
    isInterrupted: !rotated && hidesOutcome(answer),
    retryAfterSeconds: retryAfter(answer.headers),
    refreshToken: rotated,
  };
}

/** Whether the provider says that the grant has ended. Nothing that it says during an outage counts. */
export function saysDead(provider: Provider, answer: ProviderAnswer): boolean {
  if (isOutage(answer)) return false;
  // RFC 6749 §5.2, and GitHub's word for it, which servers modelled on GitHub use too.
  return provider.isDead?.(answer) ?? ["invalid_grant", "bad_refresh_token"].includes(errorOf(answer));
}

/** A gateway's error or a garbled success. A 503 says that the request was not handled (RFC 9110 §15.6.4). */
function hidesOutcome({ status, body }: ProviderAnswer): boolean {
  return status >= 500 ? status !== 503 : status < 300 && !isJsonObject(body);
}

function isUnknownRefusal(provider: Provider, answer: ProviderAnswer): boolean {
  const { status, body } = answer;
  if (status < 400 || status === 408 || isOutage(answer) || !(isJsonObject(body) || Array.isArray(body))) return false;
  return errorOf(answer) !== "invalid_client" && provider.isDead?.(answer) === undefined;
}

/** RFC 9110 §10.2.3: a number of seconds, or a date. */
export function retryAfter(headers: Headers): number | undefined {
  const value = headers.get("retry-after") ?? "";
  const seconds = /^\d+(\.\d+)?$/.test(value) ? Number(value) : (Date.parse(value) - Date.now()) / 1000;
  return seconds > 0 ? seconds : undefined;
}

/**
 * Glewlwyd refuses a dead refresh token and a wrong secret alike, with an empty 400. After such a refusal, this asks
 * whether the token has ended (RFC 7662), which a provider tells only a client whose secret is right.
 */
async function provesDead(provider: Provider, refusal: ProviderAnswer, token: string, deadlineMs: number) {
  if (refusal.status !== 400 || refusal.body !== undefined) return false;
  try {
    const url = (await metadataOf(provider)).introspection_endpoint;
    if (!url) return false;
    const { status, body } = await postAsClient(provider, url, { token, token_type_hint: "refresh_token" }, deadlineMs);
    return status === 200 && isJsonObject(body) && body.active === false;
  } catch (error) {
    if (isProviderError(error)) return false;
    throw error;
  }
}
