// What a connection does by itself for each product, so that its owner need not know.

import { guardedFetch } from "@/lib/http/guarded-fetch";
import { fetchGroups } from "@/lib/providers/microsoft-graph";
import { claim, isOmitted } from "@/lib/providers/oauth/claim-rules";
import type { Descriptor } from "@/lib/providers/oauth/descriptor";
import type { Product } from "@/lib/providers/oauth/product";

type Habits = Partial<Pick<Descriptor, "scopes" | "claims" | "authorizationParams" | "completeIdToken">> & {
  name: string;
  offlineAccess?: true;
  skipsUserinfo?: true;
};

const orElse = (name: string, otherPath: string) => ({ ...claim(name), otherPath });

/** Above 200 groups, Entra ID sends none. Graph lists them if the token has the scope User.Read. */
const withAllGroups: Descriptor["completeIdToken"] = async (claims, accessToken) =>
  accessToken && isOmitted(claims, "groups")
    ? { ...claims, groups: await fetchGroups("https://graph.microsoft.com", accessToken, guardedFetch) }
    : claims;

const products: Record<Product, (client: { issuer: string; clientId: string }) => Habits> = {
  google: () => ({ name: "Google Workspace" }),
  // Only the org's own authorization server has this scope.
  okta: ({ issuer }) => ({ name: "Okta", scopes: issuer.includes("/oauth2/") ? [] : ["groups"] }),
  auth0: () => ({ name: "Auth0" }),
  keycloak: () => ({ name: "Keycloak" }),
  cognito: () => ({ name: "Amazon Cognito", claims: [orElse("groups", "cognito:groups")] }),
  entra: ({ issuer }) => ({
    name: "Microsoft Entra",
    // A user with no mailbox has only a UPN. Userinfo knows less than the ID token.
    claims: [orElse("email", "preferred_username"), orElse("groups", "roles")],
    skipsUserinfo: true,
    completeIdToken: issuer.startsWith("https://login.microsoftonline.com/") ? withAllGroups : undefined,
  }),
  // It gives an access token only for an API, and the client's id names one.
  b2c: ({ clientId }) => ({
    name: "Azure AD B2C",
    scopes: [clientId],
    offlineAccess: true,
    claims: [orElse("email", "emails.0")],
  }),
  // Its rules' claims reach the ID token only with this scope and this mode. Its userinfo refuses the access token.
  adfs: () => ({
    name: "AD FS",
    scopes: ["allatclaims"],
    authorizationParams: { response_mode: "form_post" },
    skipsUserinfo: true,
    claims: [orElse("email", "upn"), orElse("groups", "role")],
  }),
  authentik: () => ({ name: "authentik" }),
  zitadel: () => ({ name: "Zitadel", claims: [orElse("groups", "urn:zitadel:iam:org:project:roles")] }),
  duende: () => ({ name: "Duende IdentityServer", claims: [orElse("groups", "role")] }),
};

export function habitsOf(client: { product: string | null; issuer: string; clientId: string }): Partial<Habits> {
  return products[client.product as Product]?.(client) ?? {};
}
