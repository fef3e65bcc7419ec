import { settings } from "@/lib/platform/config/settings";
import { ProviderError } from "./ask";
import type { Provider } from "./descriptor";
import type { Metadata } from "./metadata";
import { productOf } from "./product";

/** What we ask of the provider, beside the usual. */
export type AuthorizationRequest = {
  /** `choose` an account, `consent` again, or `login` again. */
  prompt?: "choose" | "consent" | "login";
  /** Beyond the provider's own. */
  scopes?: string[];
  /** The account that we expect. */
  loginHint?: string;
};

/** The id by which Auth.js knows a provider, and in which its redirect URI ends. */
export const authJsIdOf = ({ id, authJsId }: Provider) => authJsId ?? id;

/** What the owner registers at the provider. For a preview, that is staging's. */
export function redirectUri(providerId: string): string {
  const { AUTH_URL, AUTH_REDIRECT_PROXY_URL = AUTH_URL, basePath } = settings();
  return `${AUTH_REDIRECT_PROXY_URL}${basePath}/api/auth/callback/${providerId}`;
}

/** The parameters of the authorization request that are ours to choose. Nothing in them comes from the visitor. */
export function authorizationParams(
  provider: Provider,
  metadata: Metadata,
  request: AuthorizationRequest,
): Record<string, string> {
  const isOpenId = Boolean(metadata.jwks_uri);
  const offline = provider.offlineAccess ?? metadata.scopes_supported?.includes("offline_access");
  const scopes = new Set([...provider.scopes, ...(offline ? ["offline_access"] : []), ...(request.scopes ?? [])]);
  if (provider.offlineAccess === false) scopes.delete("offline_access");
  // A provider may refuse a prompt that it does not know. All know `login`, which also lets the visitor switch.
  const canChoose = metadata.prompt_values_supported?.includes("select_account");
  const choose = provider.chooserParams ?? (isOpenId ? { prompt: canChoose ? "select_account" : "login" } : {});
  const prompts = {
    choose,
    consent: provider.consentParams ?? (isOpenId ? { prompt: "consent" } : {}),
    // Not `max_age=0`, on which IdentityServer loops and some versions of GitLab fail.
    login: provider.loginParams ?? (isOpenId ? { prompt: "login" } : choose),
  };

  const always = provider.authorizationParams ?? {};
  const now: Record<string, string | undefined> = request.prompt ? prompts[request.prompt] : {};
  // Entra takes one prompt at a time. Only `consent` is kept beside ours, since a refresh token can depend on it.
  const kept = always.prompt?.split(" ").filter((each) => each === "consent") ?? [];
  const prompt = [...new Set([...kept, now.prompt])].join(" ");
  return {
    ...always,
    ...now,
    ...(request.scopes?.length ? provider.moreScopesParams : {}),
    ...(now.prompt && { prompt }),
    ...(request.loginHint && { login_hint: request.loginHint }),
    scope: [...scopes].join(provider.scopeSeparator ?? " "),
  };
}

/**
 * Keycloak ends a session that began with a request for `offline_access`, and with it single sign-on and back-channel
 * logout. So the visitor signs in without that scope `first`, and passes through `again` unasked to get it.
 */
export function splitRequest(metadata: Metadata, params: Record<string, string>) {
  const scopes = params.scope?.split(" ") ?? [];
  if (productOf(metadata) !== "keycloak" || !scopes.includes("offline_access")) return { first: params };
  const { prompt: _prompt, login_hint: _hint, ...again } = params;
  return { first: { ...params, scope: scopes.filter((scope) => scope !== "offline_access").join(" ") }, again };
}

/** RFC 9207 §2.4. Entra's issuer can be a template, and a plain OAuth 2 provider may be known by its origin alone. */
function isItsIssuer({ issuer, jwks_uri }: Metadata, iss: string): boolean {
  const alias = jwks_uri ? iss.replace(/\/[\da-f-]{36}\//, "/{tenantid}/") : URL.parse(iss)?.origin;
  return iss === issuer || alias === issuer;
}

/** Throws unless the callback's parameters come from this provider and carry an authorization code. */
export function checkAuthorizationResponse(metadata: Metadata, params: Record<string, string>): void {
  const { iss, error, code } = params;
  if (iss !== undefined && !isItsIssuer(metadata, iss))
    throw new ProviderError("provider_error", "The callback names another issuer.");

  if (error) {
    const cause = `The provider answered ${error.slice(0, 100)}: ${params.error_description?.slice(0, 300) ?? ""}`;
    if (/^(access_denied|user_cancelled_\w+)$/.test(error)) throw new ProviderError("cancelled", cause);
    const isDown = error === "server_error" || error === "temporarily_unavailable";
    const hint = error === "invalid_scope" ? " Check _SCOPE, or set _OFFLINE_ACCESS=false." : "";
    throw new ProviderError(isDown ? "provider_unavailable" : "provider_error", cause + hint);
  }
  if (iss === undefined && metadata.authorization_response_iss_parameter_supported) {
    throw new ProviderError("provider_error", "The callback names no issuer, though discovery promises one.");
  }
  if (!code) throw new ProviderError("provider_error", "The callback has no authorization code.");
}
