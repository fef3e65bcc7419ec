import { lanyardPath } from "@/lib/http/lanyard-path";

/** By oidc-provider's names. It only writes the last two into its answers: Lanyard serves them. */
export const endpoints = {
  authorization: "/api/oauth/authorize",
  token: "/api/oauth/token",
  userinfo: "/api/oauth/userinfo",
  revocation: "/api/oauth/revoke",
  introspection: "/api/oauth/introspect",
  registration: "/api/oauth/register",
  device_authorization: "/api/oauth/device",
  jwks: "/.well-known/jwks.json",
  code_verification: lanyardPath("/oauth/device"),
};

export const CONTINUE_ROUTE = "/api/oauth/continue";
export const CONSENT_PAGE = lanyardPath("/oauth/consent");
export const DEVICE_PAGE = endpoints.code_verification;
export const APPS_PAGE = lanyardPath("/security/apps");
export const CLIENTS_PAGE = lanyardPath("/admin/oauth-clients");
