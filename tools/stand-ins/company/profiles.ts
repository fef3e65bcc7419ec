import { decodeJwt, decodeProtectedHeader } from "jose";
import type { Json } from "@/lib/dev/stand-ins/server";
import { now } from "@/lib/dev/stand-ins/signer";
import { type Profile, scopesIn } from "./stand-in";

// Each puts a person's `groups` where that provider has groups or roles, once it is set up as its recipe says.

const usual = ["openid", "profile", "email", "offline_access"];
const withoutGroups = ({ groups: _groups, ...claims }: Json) => claims;

export const TENANT = "3f2b8c1e-5d47-4a90-b6e3-7c1d9a0f4e52";

/** The endpoints under one path. */
const under = (base: string, names: Partial<Profile["paths"]> = {}) => ({
  authorize: base + (names.authorize ?? "/authorize"),
  token: base + (names.token ?? "/token"),
  jwks: base + (names.jwks ?? "/keys"),
  userinfo: base + (names.userinfo ?? "/userinfo"),
});

const okta: Profile = {
  paths: { issuer: "/oauth2/default", ...under("/oauth2/default/v1") },
  scopes: [...usual, "address", "phone"],
  strictScopes: true,
  prompts: ["none", "consent", "login", "login consent", "consent login"],
  refuseAuthorization: ({ state }) => (state ? undefined : "invalid_request"),
  refuseClient: ({ headers, form }) =>
    headers.authorization && form.client_id
      ? {
          status: 401,
          body: { error: "invalid_request", error_description: "Cannot supply multiple client credentials." },
        }
      : undefined,
  // The code flow's ID token is thin.
  idToken: ({ sub, name, email, preferred_username }) => ({ sub, name, email, preferred_username }),
  // People who come from a directory have never verified their email address at Okta.
  userinfo: (claims) => ({ ...claims, email_verified: false }),
  eventsFromOrigin: true,
  accessToken: ({ sub, email }) => ({ sub: email, uid: sub, aud: "api://default" }),
};

const auth0: Profile = {
  paths: { issuer: "/", ...under("", { token: "/oauth/token", jwks: "/.well-known/jwks.json" }) },
  options: { refresh: "rotate-strict" },
  scopes: usual,
  refuseAuthorization: ({ audience }) =>
    audience && audience !== "https://api.example.com" ? "access_denied" : undefined,
  deadGrant: { status: 403, body: { error: "invalid_grant", error_description: "Unknown or invalid refresh token." } },
  // It drops a custom claim that is named `roles` or `groups`, and sends `auth_time` only in answer to `max_age`.
  idToken: (claims, { max_age }) => ({
    ...withoutGroups(claims),
    "https://example.com/roles": claims.groups,
    ...(max_age === undefined && { auth_time: undefined }),
  }),
};

const keycloak: Profile = {
  paths: {
    issuer: "/realms/acme",
    ...under("/realms/acme/protocol/openid-connect", { authorize: "/auth", jwks: "/certs" }),
  },
  options: { callbackIss: true, refresh: "renew", accessTokenSeconds: 300 },
  scopes: [...usual, "roles"],
  strictScopes: true,
  alwaysOffline: true,
  offlineEndsSession: true,
  // It takes an assertion for a minute after it was issued.
  refuseClient: ({ form }) =>
    form.client_assertion && now() - Number(decodeJwt(form.client_assertion).iat) > 60
      ? { status: 400, body: { error: "invalid_client", error_description: "The token was issued too long ago." } }
      : undefined,
  idToken: (claims) => ({ ...withoutGroups(claims), typ: "ID" }),
  userinfo: withoutGroups,
  accessToken: ({ sub, groups }) => ({ sub, aud: "account", typ: "Bearer", realm_access: groups && { roles: groups } }),
  response: (body) => ({ ...body, refresh_expires_in: 0, "not-before-policy": 0 }),
};

const cognito: Profile = {
  paths: {
    issuer: "/eu-west-1_AbCdEf123",
    ...under("/oauth2", { userinfo: "/userInfo" }),
    jwks: "/eu-west-1_AbCdEf123/.well-known/jwks.json",
  },
  scopes: ["openid", "email", "phone", "profile"],
  strictScopes: true,
  alwaysOffline: true,
  idToken: (claims) => ({ ...withoutGroups(claims), "cognito:groups": claims.groups, token_use: "id" }),
  userinfo: (claims) => ({ ...withoutGroups(claims), email_verified: String(claims.email_verified) }),
  accessToken: ({ sub, groups }) => ({ sub, aud: undefined, "cognito:groups": groups, token_use: "access" }),
  response: (body) => ({ ...body, scope: undefined }),
};

const entra: Profile = {
  paths: {
    issuer: `/${TENANT}/v2.0`,
    ...under(`/${TENANT}/oauth2/v2.0`),
    jwks: `/${TENANT}/discovery/v2.0/keys`,
    userinfo: "/oidc/userinfo",
  },
  options: { refresh: "renew" },
  scopes: usual,
  strictScopes: true,
  // One value at a time.
  prompts: ["none", "login", "consent", "select_account", "create"],
  idToken: ({ sub, name, email, groups }) => ({ sub, name, email, roles: groups, tid: TENANT, auth_time: undefined }),
  userinfo: ({ sub, name }) => ({ sub, name }),
};

const POLICY = "/acme.onmicrosoft.com/B2C_1_signin";

const b2c: Profile = {
  paths: {
    issuer: `/${TENANT}/v2.0/`,
    discovery: `${POLICY}/v2.0/.well-known/openid-configuration`,
    ...under(`${POLICY}/oauth2/v2.0`),
    jwks: `${POLICY}/discovery/v2.0/keys`,
    userinfo: undefined,
  },
  options: { refresh: "renew" },
  scopes: ["openid"],
  prompts: ["none", "login"],
  idToken: ({ sub, name, email, groups }) => ({ sub, name, emails: [email], extension_Role: [groups].flat()[0] }),
  // There is an access token only for an API, and the client's own id names one.
  response: (body, request) =>
    scopesIn(request).includes(request.client_id ?? "")
      ? { ...body, expires_in: String(body.expires_in) }
      : { ...body, access_token: undefined, expires_in: undefined, id_token_expires_in: 3600 },
};

const adfs: Profile = {
  paths: { issuer: "/adfs", ...under("/adfs/oauth2"), jwks: "/adfs/discovery/keys", userinfo: "/adfs/userinfo" },
  metadata: (origin) => ({ access_token_issuer: `${origin}/adfs/services/trust` }),
  scopes: ["openid", "profile", "email", "allatclaims", "user_impersonation"],
  strictScopes: true,
  alwaysOffline: true,
  // MSIS9921: a token for the app's own Web API is not one for userinfo.
  refuseUserinfo: ({ resource }) => (resource === "urn:microsoft:userinfo" ? undefined : { status: 401 }),
  idToken: ({ sub, name, email, groups }, request) => {
    const hasCustomClaims = scopesIn(request).includes("allatclaims") && request.response_mode === "form_post";
    return { sub, upn: email, unique_name: "ACME\\mira", ...(hasCustomClaims && { name, email, role: groups }) };
  },
  userinfo: ({ sub }) => ({ sub }),
  accessToken: ({ groups }, origin) => ({ iss: `${origin}/adfs/services/trust`, role: groups }),
};

const authentik: Profile = {
  paths: {
    issuer: "/application/o/acme/",
    ...under("/application/o", {
      authorize: "/authorize/",
      token: "/token/",
      jwks: "/acme/jwks/",
      userinfo: "/userinfo/",
    }),
  },
  options: { refresh: "rotate" },
  scopes: usual,
  signsWithSecret: true,
  idToken: (claims) => ({ ...claims, email_verified: false }),
};

const zitadel: Profile = {
  paths: { issuer: "", ...under("/oauth/v2"), userinfo: "/oidc/v1/userinfo" },
  options: { clientAuth: ["private_key_jwt"], refresh: "rotate" },
  scopes: usual,
  wantsIssuerAsAudience: true,
  // It finds the client's key by its id.
  refuseClient: ({ form }) =>
    !form.client_assertion || "kid" in decodeProtectedHeader(form.client_assertion)
      ? undefined
      : { status: 400, body: { error: "invalid_client" } },
  idToken: ({ sub }, { client_id }) => ({ sub, aud: [client_id, "290000000000000001"], azp: client_id }),
  userinfo: (claims) => ({
    ...withoutGroups(claims),
    "urn:zitadel:iam:org:project:roles": Object.fromEntries(
      [claims.groups ?? []].flat().map((role) => [role, { "280000000000000001": "acme.example.com" }]),
    ),
  }),
};

const duende: Profile = {
  paths: { issuer: "", ...under("/connect"), jwks: "/.well-known/openid-configuration/jwks" },
  options: { pkce: "required", callbackIss: true },
  scopes: [...usual, "roles"],
  strictScopes: true,
  errorPage: true,
  // No sign-in is ever 0 seconds old, so it shows its login page again and again.
  refuseAuthorization: ({ max_age }) => (max_age === "0" ? { body: "Sign in." } : undefined),
  idToken: ({ sub }) => ({ sub, idp: "local" }),
  // One role is a plain value.
  userinfo: (claims, request) => {
    const roles = scopesIn(request).includes("roles") ? [claims.groups ?? []].flat() : [];
    return { ...withoutGroups(claims), role: roles.length > 1 ? roles : roles[0] };
  },
};

/** By the start of the name that the provider has among the recipes in docs/providers.md. */
export const profiles = { okta, auth0, keycloak, cognito, entra, b2c, adfs, authentik, zitadel, duende };
