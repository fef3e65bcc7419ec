import { hash } from "node:crypto";
import Provider, { type Configuration, type KoaContextWithOIDC } from "oidc-provider";
import { ALGORITHM, currentSigningJwk, JWT_SECONDS } from "@/lib/api/jwt/signing-keys";
import { guardedFetch } from "@/lib/http/guarded-fetch";
import { absoluteUrl, appUrl } from "@/lib/http/urls";
import { hashToken, isSameSecret } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { publicClaims, rolesOf } from "@/lib/sessions/claims/claims";
import { claimsOfUser } from "@/lib/sessions/claims/of-user";
import { adapterFor } from "./adapter";
import { AUTH_METHODS } from "./client-metadata";
import { allow, needsConsent, noteUse } from "./consents";
import { currentCall } from "./current-call";
import { spendOnFetch } from "./limits";
import { serverOptions } from "./options";
import { endpoints } from "./paths";
import { rotate } from "./refresh-tokens";
import { askedIn, continueUrl, REQUEST_SECONDS } from "./requests";
import { serverScopes } from "./scopes";
import { getResourceServerInfo, settleRequest } from "./settle-request";

type Jwk = Awaited<ReturnType<typeof currentSigningJwk>>;

let current: { madeFrom: string; provider: Provider } | undefined;

/** It holds no state, and is made anew when the signing key rotates. */
export async function currentProvider(): Promise<Provider> {
  const jwk = await currentSigningJwk();
  const madeFrom = JSON.stringify([jwk.kid, appUrl(), serverOptions(), serverScopes()]);
  if (current?.madeFrom !== madeFrom) current = { madeFrom, provider: makeProvider(jwk) };
  return current.provider;
}

function makeProvider(jwk: Jwk): Provider {
  const provider = new Provider(appUrl(), configure(jwk));
  // It then believes the X-Forwarded-Proto that callProvider writes.
  provider.proxy = true;
  provider.Client.prototype.compareClientSecret = function (secret) {
    return isSameSecret(hashToken(secret), this.clientSecret ?? "");
  };
  const noteFailure = (error: unknown) => Object.assign(currentCall(), { failure: error });
  provider.on("server_error", (_context, error) => noteFailure(error));
  provider.use((context, next) =>
    next()
      .then(() => finishAnswer(context as KoaContextWithOIDC))
      .catch(noteFailure),
  );
  return provider;
}

function configure(jwk: Jwk): Configuration {
  const { registration, metadataDocuments, accessTokenMinutes, refreshTokenDays } = serverOptions();
  return {
    adapter: adapterFor,
    routes: endpoints,
    jwks: { keys: [jwk] },
    discovery: {
      client_id_metadata_document_supported: metadataDocuments,
      registration_endpoint: registration ? absoluteUrl(endpoints.registration) : undefined,
    },
    fetch: fetchClientKeys,
    renderError: (context, out) => void Object.assign(context, { body: out }),

    clientAuthMethods: [...AUTH_METHODS],
    clientDefaults: { id_token_signed_response_alg: ALGORITHM },
    enabledJWA: { clientAuthSigningAlgValues: ["RS256", "PS256", "ES256", "Ed25519", "EdDSA"] },
    responseTypes: ["code"],
    extraClientMetadata: { properties: ["kind"] },
    // Many programs that run on a server, such as Gitea, send no challenge.
    pkce: { required: (_context, client) => client.kind !== "owner" || !client.clientSecret },
    scopes: serverScopes(),
    extraParams: { scope: settleRequest },

    findAccount,
    claims: {
      openid: ["sub"],
      profile: ["name", "picture", "preferred_username"],
      email: ["email", "email_verified"],
      roles: ["roles"],
    },
    // Many clients read only the ID token.
    conformIdTokenClaims: false,

    interactions: {
      url: (_context, { uid }) => absoluteUrl(currentCall().signInUrl ?? continueUrl({ uid }, currentCall().visit)),
    },
    loadExistingGrant,
    // Otherwise these depend on `offline_access`, which oidc-provider drops without `prompt=consent`.
    issueRefreshToken: (_context, client) => client.grantTypeAllowed("refresh_token"),
    expiresWithSession: () => false,
    // `finishAnswer` does it, as the last step.
    rotateRefreshToken: false,
    ttl: {
      AccessToken: accessTokenMinutes * 60,
      AuthorizationCode: 60,
      DeviceCode: 10 * 60,
      // A signing key leaves the key set this long after its last use.
      IdToken: JWT_SECONDS,
      Interaction: REQUEST_SECONDS,
      RefreshToken: refreshTokenDays * 24 * 60 * 60,
      // The adapter stores neither.
      Grant: 1,
      Session: 1,
    },

    features: {
      devInteractions: { enabled: false },
      // `requireCaller` checks no proof of possession.
      dPoP: { enabled: false },
      pushedAuthorizationRequests: { enabled: false },
      rpInitiatedLogout: { enabled: false },
      deviceFlow: { enabled: true, deviceInfo: () => ({}) },
      revocation: { enabled: true, allowedPolicy: (_context, client, token) => token.clientId === client.clientId },
      introspection: {
        enabled: true,
        allowedPolicy: (_context, { clientId }, token) => token.clientId === clientId || isOwnersServer(clientId),
      },
      resourceIndicators: { enabled: true, useGrantedResource: () => true, getResourceServerInfo },
    },
  };
}

/** A client's `jwks_uri` is the only URL that oidc-provider fetches here. */
async function fetchClientKeys(url: string | URL | Request, init?: RequestInit): Promise<Response> {
  await spendOnFetch(currentCall().visit);
  return guardedFetch(url, init, { maxBytes: 64 * 1024 });
}

async function isOwnersServer(id: string): Promise<boolean> {
  return (await db().oAuthClient.count({ where: { id, kind: "owner", secretHash: { not: null } } })) > 0;
}

const storedClaims = (userId: string) => claimsOfUser(userId, { accountId: null, claims: [] });

/** Some apps find their user by this, so it ends in something that nobody can choose: `mira-holt-3f9a1c2b`. */
function userNameOf({ id, name }: { id: string; name: string | null }): string {
  const letters = (name ?? "").normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().slice(0, 30);
  return [...(letters.match(/[a-z\d]+/g) ?? ["user"]), hash("sha256", id).slice(0, 8)].join("-");
}

async function findAccount(_context: unknown, id: string) {
  const user = await db().user.findUnique({ where: { id } });
  if (!user) return undefined;
  const claims = async (_use: string, scope: string) => ({
    sub: id,
    name: user.name ?? undefined,
    preferred_username: userNameOf(user),
    picture: user.image ?? undefined,
    ...(user.email && { email: user.email, email_verified: true }),
    ...(scope.split(" ").includes("roles") && { roles: rolesOf(user.roles, await storedClaims(id)) }),
  });
  return { accountId: id, claims };
}

/** Without one, oidc-provider starts an interaction, which `prompt=none` forbids. */
async function loadExistingGrant({ oidc }: KoaContextWithOIDC) {
  const id = oidc.result?.consent?.grantId ?? (oidc.prompts.has("none") && (await allowSilently(oidc.params ?? {})));
  return id ? oidc.provider.Grant.find(id) : undefined;
}

async function allowSilently(params: Record<string, unknown>) {
  const { signedIn, visit } = currentCall();
  const asked = await askedIn(params, visit);
  if (!signedIn || !asked || (await needsConsent(signedIn.user.id, asked))) return null;
  return db().$transaction((tx) => allow(tx, signedIn, asked, visit));
}

async function finishAnswer(context: KoaContextWithOIDC): Promise<void> {
  const token = context.status === 200 && context.oidc?.entities.AccessToken;
  if (!token || context.oidc.route === "revocation") return;
  await noteUse(token.grantId);
  if (context.oidc.params?.grant_type === "refresh_token") {
    const refresh_token = await rotate(String(context.oidc.params.refresh_token));
    const ended = { error: "invalid_grant", error_description: "grant request is invalid" };
    context.body = refresh_token ? { ...(context.body as object), refresh_token } : ended;
    context.status = refresh_token ? 200 : 400;
  }
  // oidc-provider passes on only the claims whose names it was given in advance.
  if (context.oidc.route === "userinfo" && token.scopes.has("claims")) {
    const claims = Object.entries(publicClaims(await storedClaims(token.accountId)));
    Object.assign(context.body as object, Object.fromEntries(claims.filter(([name]) => name.startsWith("urn:"))));
  }
}
