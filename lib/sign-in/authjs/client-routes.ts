// What next-auth/react calls to sign in and out. The origin check guards each POST, so `csrfToken` is not read.
import * as z from "zod";
import { formRoute } from "@/lib/http/form-route";
import { type Answer, route } from "@/lib/http/route";
import { absoluteUrl, safeReturnTo, withQuery, withReturnTo } from "@/lib/http/urls";
import { config } from "@/lib/platform/config/config";
import { randomToken } from "@/lib/platform/crypto/random";
import { authJsIdOf } from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { providers } from "@/lib/providers/registry";
import { signOutWithProvider } from "@/lib/sessions/provider-sign-out";
import { t } from "@/lib/texts";
import { isPasswordId, PASSWORD_IDS, type SignInResult, startSignIn } from "./sign-in";

export const csrf = route(async () => Response.json({ csrfToken: randomToken() }));

const typeOf = ({ metadata }: Provider) => (metadata && !metadata.jwks_uri ? "oauth" : "oidc");

export const listProviders = route(async () => {
  const accounts = providers()
    .filter(({ connectOnly }) => !connectOnly)
    .map((provider) => ({ id: authJsIdOf(provider), name: provider.name, type: typeOf(provider) }));
  // `signIn()` posts only to an id that is listed here.
  const passwordIds = config().passwords ? PASSWORD_IDS.filter(isPasswordId) : [];
  const passwords = passwordIds.map((id) => ({ id, name: t("fields.password"), type: "credentials" }));
  const urlsOf = (id: string) => ({
    signinUrl: absoluteUrl(`/api/auth/signin/${id}`),
    callbackUrl: absoluteUrl(`/api/auth/callback/${id}`),
  });
  return Response.json(
    Object.fromEntries([...accounts, ...passwords].map((each) => [each.id, { ...each, ...urlsOf(each.id) }])),
  );
});

/** Auth.js's URLs for its pages lead to ours. A refusal's name is in `code`. */
export const toPage = (page: string) =>
  route(async ({ url }) => {
    const { callbackUrl, code, ref, provider, until } = Object.fromEntries(new URL(url).searchParams);
    return withQuery(withReturnTo(page, callbackUrl), { error: code, ref, provider, until });
  });

const form = z.looseObject({ callbackUrl: z.string().optional() });

export const signIn = (provider: string) =>
  withFailureUrl(
    formRoute(form, async ({ callbackUrl, ...options }, visit, request) => {
      const params = new URL(request.url).searchParams;
      const result = await startSignIn({ provider, redirectTo: callbackUrl, options, params }, visit);
      return goTo(request, result.error ? inAuthJsWords(provider, result) : result.url);
    }),
    "signin",
  );

export const signOut = withFailureUrl(
  formRoute(form, async ({ callbackUrl }, visit, request) => {
    const returnTo = safeReturnTo(callbackUrl);
    return goTo(request, (await signOutWithProvider(visit, returnTo)) ?? returnTo);
  }),
  "signout",
);

const wantsUrl = (request: Request) => request.headers.has("x-auth-return-redirect");

function goTo(request: Request, url: string): Answer {
  return wantsUrl(request) ? Response.json({ url: absoluteUrl(url) }) : url;
}

/** `signIn()` reads its `error` and `code` from the URL. */
function inAuthJsWords(provider: string, { url, error: code }: SignInResult): string {
  const { returnTo, ...query } = Object.fromEntries(new URL(url).searchParams);
  const error = isPasswordId(provider) ? "CredentialsSignin" : "OAuthSignInError";
  return withQuery("/api/auth/signin", { ...query, error, code, callbackUrl: returnTo });
}

/** Without a `url` in a failure's JSON, next-auth/react would throw, or go on as if all had gone well. */
function withFailureUrl(handler: ReturnType<typeof route>, action: string): ReturnType<typeof route> {
  return async (request, context) => {
    const response = await handler(request, context);
    const { ok, status, headers } = response;
    if (ok || !wantsUrl(request) || !headers.get("content-type")?.includes("json")) return response;
    const failure: { error: string; ref: string } = await response.json();
    const url = withQuery(`/api/auth/${action}`, { error: "Configuration", code: failure.error, ref: failure.ref });
    return Response.json({ ...failure, url: absoluteUrl(url) }, { status, headers });
  };
}
