// All that Auth.js does in a sign-in: it builds the authorization URL, and later the token request.
import { Auth, type AuthConfig, customFetch, raw, skipCSRFCheck } from "@auth/core";
import type { OAuth2Config } from "@auth/core/providers";
import { storableText } from "@/lib/http/json";
import { type Refusal, refuse } from "@/lib/http/refusal";
import { absoluteUrl } from "@/lib/http/urls";
import { settings } from "@/lib/platform/config/settings";
import { isProviderError } from "@/lib/providers/oauth/ask";
import { authJsIdOf, checkAuthorizationResponse, redirectUri } from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { type Identity, readIdentity } from "@/lib/providers/oauth/identity";
import { type Metadata, metadataOf } from "@/lib/providers/oauth/metadata";
import { exchangeCode, type IdTokenOnly, splitScopes, type Tokens } from "@/lib/providers/oauth/token-endpoint";
import type { PendingAuthorization } from "@/lib/sign-in/attempt-store";

/** The provider's URL with a PKCE challenge, and the cookies in which Auth.js keeps the verifier. */
export async function buildAuthorization(provider: Provider, metadata: Metadata, params: URLSearchParams) {
  const { redirect = "", cookies = [] } = await runAuthJs(
    `signin/${authJsIdOf(provider)}?${params}`,
    { method: "POST" },
    { providers: [toAuthJs(provider, metadata)] },
  );
  const pairs = cookies.map(({ name, value }) => `${name}=${encodeURIComponent(value)}`);
  return { url: new URL(redirect), cookies: pairs.join("; ") };
}

/** Has Auth.js trade the code and the PKCE verifier for tokens and a profile. It writes nothing. */
export async function exchange(
  provider: Provider,
  { cookies, nonce }: PendingAuthorization,
  params: Record<string, string>,
) {
  const metadata = await metadataOf(provider);
  checkAuthorizationResponse(metadata, params);

  let tokens: Tokens | IdTokenOnly | undefined;
  let identity: Identity | undefined;
  const withOurRequests: OAuth2Config<Record<string, unknown>> = {
    ...toAuthJs(provider, metadata),
    // Auth.js is shown only the access token, since it would refuse much that real providers send.
    async [customFetch](_url, init) {
      // RFC 6749 §2.3: one way of naming the client. Okta refuses a `client_id` beside the Basic header.
      const { client_id: _, ...form } = Object.fromEntries(new URLSearchParams(String(init?.body)));
      tokens = await exchangeCode(provider, { ...form, redirect_uri: redirectUri(authJsIdOf(provider)) });
      return Response.json({ access_token: tokens.accessToken ?? "none", token_type: "bearer" });
    },
    userinfo: {
      url: metadata.userinfo_endpoint ?? metadata.token_endpoint,
      async request() {
        identity = tokens && (await readIdentity(provider, tokens, { nonce, params }));
        return { id: identity?.subject };
      },
    },
  };

  await runAuthJs(
    `callback/${authJsIdOf(provider)}?${new URLSearchParams({ code: params.code ?? "", state: params.state ?? "" })}`,
    { headers: { cookie: cookies } },
    // A URL from `signIn` stops Auth.js before its own handling of users, which would link to whoever is signed in.
    { providers: [withOurRequests], callbacks: { signIn: () => "/" } },
  );
  if (!tokens || !identity) throw new Error("Auth.js ended the callback without a profile.");
  if (provider.scopesInCallback && tokens.accessToken !== undefined && params.scope !== undefined) {
    tokens.scopes ??= splitScopes(storableText(params.scope), provider.scopeSeparator);
  }
  return { tokens, identity };
}

/** For `catch`: the refusal that a provider's failure stands for. Any other error is thrown on. */
export function refuseFor(provider: Provider, cause: unknown): Refusal {
  if (!isProviderError(cause)) throw cause;
  return refuse(cause.reason, { cause, provider: provider.id });
}

/**
 * A descriptor as an Auth.js provider. It is always plain OAuth to Auth.js, which would check no signature, fetch
 * discovery twice for each sign-in, and refuse Entra's many issuers. The ID token is checked in lib/providers.
 */
function toAuthJs(provider: Provider, metadata: Metadata): OAuth2Config<Record<string, unknown>> {
  return {
    id: authJsIdOf(provider),
    name: provider.name,
    type: "oauth",
    clientId: provider.clientId,
    // The secret is added by `exchangeCode`, in the way that the provider wants it.
    client: { token_endpoint_auth_method: "none" },
    checks: provider.pkce === false ? [] : ["pkce"], // `takeAuthorization` checks `state`.
    authorization: metadata.authorization_endpoint,
    token: metadata.token_endpoint,
    userinfo: metadata.userinfo_endpoint ?? metadata.token_endpoint,
  };
}

type Answer = { redirect?: string; cookies?: { name: string; value: string }[] };

/**
 * Runs one of Auth.js's actions on a request of our own making, so that no header or parameter of a visitor's reaches
 * it. Our routes have checked the origin. It throws what went wrong inside.
 */
async function runAuthJs(action: string, init: RequestInit, config: AuthConfig): Promise<Answer> {
  let failure: unknown;
  const answer = await Auth(new Request(absoluteUrl(`/api/auth/${action}`), init), {
    basePath: `${settings().basePath}/api/auth`,
    secret: settings().AUTH_SECRET,
    trustHost: true,
    redirectProxyUrl: "", // Left out, it would be read from the environment. See redirect-proxy.ts.
    raw,
    skipCSRFCheck,
    // Its own log would hold the provider's answers.
    logger: { error: (error) => (failure = error), warn() {}, debug() {} },
    ...config,
  }).catch((error) => (failure = error));
  // Even with `raw`, some failures come back as a Response.
  if (failure || answer instanceof Response) throw unwrap(failure) ?? new Error("Auth.js refused the request.");
  return answer;
}

/** Auth.js keeps the real error in `cause.err`. */
function unwrap(error: unknown): unknown {
  const inner = (error as { cause?: { err?: unknown } } | undefined)?.cause?.err;
  return inner ? unwrap(inner) : error;
}
