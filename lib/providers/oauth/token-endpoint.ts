import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import { askProvider, isOutage, isProviderError, type ProviderAnswer, ProviderError } from "./ask";
import { namesSecret } from "./claim-rules";
import type { Provider } from "./descriptor";
import { metadataOf } from "./metadata";
import { clearFailures, noteFailure } from "./provider-failures";

/** A token response. Times are seconds since 1970, so that it survives JSON. */
export type Tokens = {
  accessToken: string;
  refreshToken?: string;
  idToken?: string;
  issuedAt: number;
  expiresAt?: number;
  refreshExpiresAt?: number;
  /** Undefined if the provider did not say, which means those asked for (RFC 6749 §5.1). */
  scopes?: string[];
  /** The whole response, less every token in it. */
  fields?: JsonObject;
};

/** What Azure AD B2C sends when no scope names an API. It proves who signed in, and is no grant. */
export type IdTokenOnly = Pick<Tokens, "fields"> & { idToken: string; accessToken?: undefined };

const CENTURY = 100 * 365 * 24 * 60 * 60;

// Only the access token is required. Once a provider has answered, an odd field must not cost the tokens.
const token = z.string().regex(/^[\x20-\x7e]+$/);
const seconds = z
  .union([z.number(), z.string().min(1).transform(Number)])
  .pipe(z.number().max(CENTURY))
  .transform((count) => Math.max(0, Math.floor(count)))
  .optional()
  .catch(undefined);

const tokenResponse = z.object({
  access_token: token,
  refresh_token: token.optional().catch(undefined),
  id_token: token.optional().catch(undefined),
  expires_in: seconds,
  refresh_token_expires_in: seconds,
  refresh_expires_in: seconds,
  scope: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .catch(undefined),
});

/** GitHub and LinkedIn join scopes with commas. */
export function splitScopes(text: string, separator = " "): string[] {
  return text
    .replaceAll(separator, " ")
    .split(/[\s,]+/)
    .filter(Boolean);
}

/** Drops each field, at any depth, that is named like a token or repeats one of `tokens`. */
function withoutTokens(fields: JsonObject, tokens: (string | undefined)[]): JsonObject {
  const isSafe = (value: Json) => typeof value !== "string" || !tokens.some((each) => each && value.includes(each));
  const clean = (value: Json): Json => {
    if (Array.isArray(value)) return value.filter(isSafe).map(clean);
    return isJsonObject(value) ? withoutTokens(value, tokens) : value;
  };
  const safe = Object.entries(fields).filter(([name, value]) => !namesSecret(name) && isSafe(value));
  return Object.fromEntries(safe.map(([name, value]) => [name, clean(value)]));
}

/** The tokens in an answer, whatever its status says: some providers send their errors with a 200. */
export function readTokens({ status, body }: ProviderAnswer, scopeSeparator?: string): Tokens | undefined {
  const { data } = tokenResponse.safeParse(body);
  if (!data || status >= 300) return undefined;
  const issuedAt = Math.floor(Date.now() / 1000);
  // Keycloak says 0 of a refresh token that never expires.
  const refreshLife = data.refresh_token_expires_in || data.refresh_expires_in;
  return {
    accessToken: data.access_token,
    refreshToken: data.refresh_token,
    idToken: data.id_token,
    issuedAt,
    expiresAt: data.expires_in === undefined ? undefined : issuedAt + data.expires_in,
    refreshExpiresAt: refreshLife ? issuedAt + refreshLife : undefined,
    scopes: typeof data.scope === "string" ? splitScopes(data.scope, scopeSeparator) : data.scope,
    fields: withoutTokens(body as JsonObject, [data.access_token, data.refresh_token, data.id_token]),
  };
}

/** POSTs to the token endpoint, and gives its answer in the standard's shape. */
export async function requestTokens(provider: Provider, form: Record<string, string>, deadline?: number) {
  const { token_endpoint } = await metadataOf(provider);
  const answer = await postAsClient(provider, token_endpoint, form, deadline && deadline - Date.now());
  const { body } = answer;
  return provider.readTokenResponse && isJsonObject(body)
    ? { ...answer, body: provider.readTokenResponse(body) }
    : answer;
}

const idTokenResponse = tokenResponse.pick({ id_token: true, refresh_token: true });

function readIdTokenOnly({ status, body }: ProviderAnswer): IdTokenOnly | undefined {
  const { data } = idTokenResponse.safeParse(body);
  if (!data?.id_token || status >= 300) return undefined;
  return { idToken: data.id_token, fields: withoutTokens(body as JsonObject, [data.id_token, data.refresh_token]) };
}

/** POSTs a form to one of the provider's endpoints, authenticated as our client. */
export async function postAsClient(provider: Provider, url: string, form: Record<string, string>, deadlineMs?: number) {
  const { clientId, clientSecret, fetch: send } = provider;
  const methods = (await metadataOf(provider)).token_endpoint_auth_methods_supported;
  const clientAuth = provider.clientAuth ?? (!methods || methods.includes("client_secret_basic") ? "basic" : "post");

  if (clientAuth === "basic") {
    // RFC 6749 §2.3.1: each part is form-encoded first.
    const pair = [clientId, clientSecret].map((part) => encodeURIComponent(part).replaceAll("%20", "+")).join(":");
    const headers = { authorization: `Basic ${btoa(pair)}` };
    return askProvider(url, { method: "POST", headers, body: new URLSearchParams(form), send }, deadlineMs);
  }
  const credentials = clientAuth === "post" ? { client_secret: clientSecret } : await clientAuth(provider, url);
  const body = new URLSearchParams({ ...form, client_id: clientId, ...credentials });
  return askProvider(url, { method: "POST", body, send }, deadlineMs);
}

/** An answer's `error`, or nothing. */
export function errorOf({ body }: ProviderAnswer): string {
  return isJsonObject(body) && typeof body.error === "string" ? body.error : "";
}

/** Whether the token endpoint objects to the client's id or secret (RFC 6749 §5.2), in the words that providers use. */
export function refusesClient(answer: ProviderAnswer): boolean {
  if (isOutage(answer) || !isJsonObject(answer.body)) return false;
  const { error, error_description } = answer.body;
  return /invalid_client|client.credentials|client.secret/i.test(JSON.stringify([error, error_description]));
}

/** Throws unless this answer to a revocation says that it is done. */
export function requireRevoked(answer: ProviderAnswer): void {
  if (answer.status < 300) return;
  const reason = isOutage(answer) ? "provider_unavailable" : "provider_error";
  throw new ProviderError(reason, `The revocation was answered with ${answer.status}.`);
}

/** For the log: an answer's status and error, without the secrets that a provider may repeat in it. */
export function describeAnswer({ status, body }: ProviderAnswer, secrets: (string | undefined)[]): string {
  if (!isJsonObject(body)) return `${status} with no JSON object`;
  let said = body.error ? JSON.stringify([body.error, body.error_description ?? ""]) : "with no usable access_token";
  for (const secret of secrets) if (secret) said = said.replaceAll(JSON.stringify(secret).slice(1, -1), "…");
  return `${status} ${said.slice(0, 300)}`;
}

/** Trades an authorization code for tokens. */
export async function exchangeCode(provider: Provider, form: Record<string, string>): Promise<Tokens | IdTokenOnly> {
  const answer = await requestTokens(provider, form).catch((error) => {
    if (isProviderError(error)) noteFailure(provider.id, "sign_in", error.message);
    throw error;
  });
  const tokens = readTokens(answer, provider.scopeSeparator);
  const proof = readIdTokenOnly(answer);
  if (tokens || proof) clearFailures(provider.id, ["client", "sign_in"]);
  if (tokens) return provider.extendTokens?.(provider, tokens) ?? tokens;
  if (proof) return proof;
  const said = describeAnswer(answer, [form.code, form.code_verifier, provider.clientSecret]);
  const cause = `The token endpoint answered ${said}`;
  // Any visitor can bring a wrong code, which says nothing about the provider.
  const isWrongCode = ["invalid_grant", "invalid_code", "bad_verification_code"].includes(errorOf(answer));
  const isClient = refusesClient(answer) || (answer.status === 401 && errorOf(answer) !== "invalid_request");
  if (!isWrongCode) noteFailure(provider.id, isClient ? "client" : "sign_in", cause);
  throw new ProviderError(isOutage(answer) ? "provider_unavailable" : "provider_error", cause);
}
