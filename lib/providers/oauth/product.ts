import type { Metadata } from "./metadata";

// A product can run on any host, but keeps its keys at a path of its own. The first match counts.
const keyPaths = {
  google: /^\/oauth2\/v3\/certs$/,
  okta: /^\/oauth2(\/[^/]+)?\/v1\/keys$/,
  keycloak: /\/protocol\/openid-connect\/certs$/,
  cognito: /^\/[a-z]+(-[a-z]+)+-\d_\w+\/\.well-known\/jwks\.json$/,
  auth0: /^\/\.well-known\/jwks\.json$/,
  b2c: /\/b2c_1a?_.+\/discovery\/v2\.0\/keys$/i,
  entra: /\/discovery\/v2\.0\/keys$/,
  adfs: /^\/adfs\/discovery\/keys$/,
  authentik: /\/application\/o\/[^/]+\/jwks\/$/,
  zitadel: /^\/oauth\/v2\/keys$/,
  duende: /\/\.well-known\/openid-configuration\/jwks$/,
};

export type Product = keyof typeof keyPaths;

/** Which software a provider runs, if its discovery document tells. The provider can fake this, so it grants nothing. */
export function productOf({ jwks_uri, token_endpoint }: Metadata): Product | undefined {
  const { pathname = "", searchParams } = URL.parse(jwks_uri ?? "") ?? {};
  const product = (Object.keys(keyPaths) as Product[]).find((each) => keyPaths[each].test(pathname));
  // B2C can also have its user flow in the query, and many others keep their keys where Auth0 does.
  if (product === "entra" && searchParams?.has("p")) return "b2c";
  return product === "auth0" && !/\/oauth\/token$/.test(token_endpoint) ? undefined : product;
}
