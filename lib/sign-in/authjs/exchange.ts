import { customFetch } from "@auth/core";
import type { OAuth2Config } from "@auth/core/providers";
import { storableText } from "@/lib/http/json";
import { authJsIdOf, checkAuthorizationResponse, redirectUri } from "@/lib/providers/oauth/authorization";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { type Identity, readIdentity } from "@/lib/providers/oauth/identity";
import { metadataOf } from "@/lib/providers/oauth/metadata";
import { exchangeCode, type IdTokenOnly, splitScopes, type Tokens } from "@/lib/providers/oauth/token-endpoint";
import type { PendingAuthorization } from "@/lib/sign-in/attempt-store";
import { runAuthJs } from "./config";
import { toAuthJs } from "./provider";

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
  const dance: OAuth2Config<Record<string, unknown>> = {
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
    { providers: [dance], callbacks: { signIn: () => "/" } },
  );
  if (!tokens || !identity) throw new Error("Auth.js ended the callback without a profile.");
  if (provider.scopesInCallback && tokens.accessToken !== undefined && params.scope !== undefined) {
    tokens.scopes ??= splitScopes(storableText(params.scope), provider.scopeSeparator);
  }
  return { tokens, identity };
}
