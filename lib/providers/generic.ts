import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import { flag } from "@/lib/platform/config/values";
import { valueAt } from "@/lib/providers/oauth/claim-rules";
import type { Descriptor, ReadSetting } from "@/lib/providers/oauth/descriptor";
import { providerUrl } from "@/lib/providers/oauth/provider-url";
import { splitScopes } from "@/lib/providers/oauth/token-endpoint";
import { openidLogo } from "./logos";

// Gitea and Forgejo give a wrong secret the same code, so only the description tells.
const giteaDeadGrant = z.object({
  error: z.literal("unauthorized_client"),
  error_description: z.enum(["unable to parse refresh token", "token was already used"]),
});

/** Any OpenID Connect provider, by its issuer. */
export function openId(name: string, read: ReadSetting): Descriptor {
  const scopes = splitScopes(read("SCOPE", z.string()) ?? "");
  const wantsOffline = scopes.includes("offline_access") && read("OFFLINE_ACCESS", flag) !== false;
  return {
    name,
    logo: { icon: openidLogo },
    issuer: read("ISSUER", providerUrl) ?? "",
    scopes: ["openid", "profile", "email"],
    // OpenID Connect Core §11: a strict provider ignores offline_access unless it may ask for consent.
    authorizationParams: wantsOffline ? { prompt: "consent" } : {},
    isDead: ({ body }) => giteaDeadGrant.safeParse(body).success || undefined,
  };
}

/** Any plain OAuth 2 provider, by its three endpoints. */
export function plainOAuth(name: string, read: ReadSetting): Descriptor {
  const authorization_endpoint = read("AUTHORIZATION_URL", providerUrl) ?? "";
  const issuer = read("ISSUER", providerUrl) ?? URL.parse(authorization_endpoint)?.origin ?? "";
  const subjectPath = read("SUBJECT", z.string());
  return {
    name,
    issuer,
    metadata: {
      issuer,
      authorization_endpoint,
      token_endpoint: read("TOKEN_URL", providerUrl) ?? "",
      userinfo_endpoint: read("USERINFO_URL", providerUrl),
      revocation_endpoint: read("REVOCATION_URL", providerUrl),
    },
    scopes: [],
    subject: subjectPath ? (profile) => valueAt(profile, subjectPath) : undefined,
    // Slack puts a person's token under `authed_user`.
    readTokenResponse: (body) =>
      !body.access_token && isJsonObject(body.authed_user) ? { ...body, ...body.authed_user } : body,
  };
}
