import { isDeepStrictEqual } from "node:util";
import { outboundFetch } from "@/lib/platform/config/outbound-proxy";
import type { JsonObject } from "@/lib/platform/config/types";
import { secureUrl } from "@/lib/platform/config/values";
import { db } from "@/lib/platform/db/client";
import { log } from "@/lib/platform/log/log";
import { ignoreProviderError } from "@/lib/providers/oauth/ask";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { metadataOf } from "@/lib/providers/oauth/metadata";
import { isImpersonating } from "@/lib/sessions/load";
import { detailsOf, type Grant } from "@/lib/tokens/accounts/grant";
import {
  type AccessToken,
  findGrant,
  type TokenFailure,
  type TokenOptions,
  tokenFailure,
  tokenOf,
  workingToken,
} from "./access-token";
import { accountStore } from "./account-store";
import { type GrantStore, rowsOf } from "./store";

const DEADLINE_MS = 30_000;

/** `ok` says that the API has answered. Its own verdict is in `response.status`. */
export type ProviderFetchResult = { ok: true; response: Response } | TokenFailure;

/**
 * `fetch` with the user's access token. If the API rejects the token, it refreshes it and sends the request once more,
 * unless the body is a stream. It gives up after 30 seconds, unless you pass a `signal`. It throws for a URL outside
 * the provider's API origins, and follows a redirect to another origin without the token.
 */
export async function providerFetch(
  userId: string,
  providerId: string,
  url: string | URL,
  { accountId, ...options }: RequestInit & TokenOptions = {},
): Promise<ProviderFetchResult> {
  const found = await findGrant(userId, providerId, accountId);
  return found ? fetchWith(accountStore, found.provider, found.account, url, options) : tokenFailure("not_connected");
}

/** The same, for a row of any store. */
export async function fetchWith(
  store: GrantStore,
  provider: Provider,
  grant: Grant,
  url: string | URL,
  { scopes, waitMs, ...init }: RequestInit & Omit<TokenOptions, "accountId">,
): Promise<ProviderFetchResult> {
  if (await isImpersonating()) return tokenFailure("impersonating");
  // A wrong URL throws whatever state the grant is in, unless only a working grant can tell.
  if (URL.canParse(url) && !provider.apiUrl && !(await apiUrlOf(provider, detailsOf(grant), url))) {
    return tokenFailure("provider_unavailable");
  }

  const token = await tokenOf(store, provider, grant, { scopes, waitMs });
  if (!token.ok) return token;
  const first = await send(provider, token, url, init);
  if (!first.ok || !(await rejectsToken(provider, first.response))) return first;

  const report = { scopes, waitMs, rejectedToken: token.accessToken };
  const latest = await rowsOf(store, db()).findUnique({ where: { id: grant.id } });
  const renewed = latest ? await workingToken(store, provider, latest, report) : tokenFailure("not_connected");
  if (renewed.ok && (isSame(renewed, token) || isStream(init.body))) return first;
  await first.response.body?.cancel().catch(() => {});
  return renewed.ok ? send(provider, renewed, url, init) : renewed;
}

const isSame = (one: AccessToken, other: AccessToken) =>
  one.accessToken === other.accessToken && isDeepStrictEqual(one.details, other.details);

/** A stream cannot be sent twice. */
const isStream = (body: RequestInit["body"]) => Symbol.asyncIterator in Object(body);

async function rejectsToken(provider: Provider, response: Response): Promise<boolean> {
  if ([401, provider.deadTokenStatus].includes(response.status)) return true;
  // A body that cannot be read is the caller's to find.
  return (await provider.rejectsToken?.(response).catch(() => false)) ?? false;
}

async function send(
  provider: Provider,
  { accessToken, details = {} }: AccessToken,
  address: string | URL,
  init: RequestInit,
): Promise<ProviderFetchResult> {
  // For each token anew, since a refresh can move the grant to another instance.
  const url = await apiUrlOf(provider, details, address);
  if (!url) return tokenFailure("provider_unavailable");
  const headers = new Headers(provider.apiHeaders);
  for (const [name, value] of new Headers(init.headers)) headers.set(name, value);
  headers.set("authorization", `Bearer ${accessToken}`);
  const signal = init.signal ?? AbortSignal.timeout(DEADLINE_MS);
  try {
    // On a redirect to another origin, fetch drops the Authorization header (Fetch Standard §4.4).
    return {
      ok: true,
      response: await (provider.guard ?? outboundFetch)(url.href, { cache: "no-store", ...init, headers, signal }),
    };
  } catch (cause) {
    // A failure of the network comes with its cause. The caller's own mistake or abort does not.
    const isNetwork = init.signal?.aborted !== true && (signal.aborted || (cause instanceof TypeError && cause.cause));
    if (!isNetwork) throw cause;
    log.warn({ origin: url.origin, cause }, "A provider's API did not answer");
    return tokenFailure("provider_unavailable");
  }
}

/**
 * Where a request with a grant's token goes. A path is taken from the grant's own API. It throws for an origin that is
 * not the provider's, and gives undefined if that cannot be told, because discovery is down.
 */
async function apiUrlOf(provider: Provider, details: JsonObject, url: string | URL): Promise<URL | undefined> {
  // An instance URL that no descriptor has checked makes no origin allowed.
  const checked = secureUrl.safeParse(provider.apiUrl?.(details)).data;
  const target = URL.parse(url, checked ?? secureUrl.safeParse(details.instance_url).data);
  if (!target) throw new TypeError(`This grant at ${provider.name} has no instance URL, so the URL must be absolute.`);

  const { origin } = target;
  if (provider.apiOrigins?.includes(origin) || URL.parse(checked ?? "")?.origin === origin) return target;
  const metadata = await metadataOf(provider).catch(ignoreProviderError);
  if (!metadata) return undefined;
  if (URL.parse(metadata.userinfo_endpoint ?? "")?.origin === origin) return target;
  const setting = `AUTH_${provider.id.toUpperCase()}_API_ORIGINS`;
  throw new Error(`A token of ${provider.name} is not sent to ${origin}. If that is its API, add it to ${setting}.`);
}
