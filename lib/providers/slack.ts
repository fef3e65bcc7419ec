import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import { askProvider, getJsonObject, ProviderError } from "@/lib/providers/oauth/ask";
import { claim, textOf, valueAt } from "@/lib/providers/oauth/claim-rules";
import type { Describe } from "@/lib/providers/oauth/descriptor";
import { errorOf, requireRevoked } from "@/lib/providers/oauth/token-endpoint";
import { slackLogo } from "./logos";

const issuer = "https://slack.com";
const api = `${issuer}/api`;

// Slack sends its errors with a 200. `invalid_auth` may be about our IP address, so it ends no grant.
const DEAD_GRANT = ["invalid_refresh_token", "invalid_grant", "token_revoked", "account_inactive"];
const DEAD_TOKEN = ["token_expired", "invalid_auth", ...DEAD_GRANT];
const deadToken = z.object({ ok: z.literal(false), error: z.enum(DEAD_TOKEN) });

async function call(method: string, accessToken: string) {
  const body = await getJsonObject(`${api}/${method}`, accessToken);
  if (body.ok === true) return body;
  throw new ProviderError("provider_error", `Slack answered ${textOf(body.error).slice(0, 100)}.`);
}

/** The Web API, with the person's own token. "Sign in with Slack" is another flow, whose tokens call no API. */
export const slack: Describe = () => ({
  name: "Slack",
  logo: { icon: slackLogo },
  issuer,
  metadata: {
    issuer,
    authorization_endpoint: `${issuer}/oauth/v2/authorize`,
    token_endpoint: `${api}/oauth.v2.access`,
    userinfo_endpoint: `${api}/auth.test`,
  },
  scopes: ["users:read", "users:read.email"],
  scopeSeparator: ",",
  paramNames: { scope: "user_scope" }, // `scope` asks for a bot's token.
  pkce: false, // It is for apps that are registered as public clients.
  // A user's id is unique only within a workspace.
  subject: ({ team_id, user_id }) => team_id && user_id && `${textOf(team_id)}:${textOf(user_id)}`,
  isEmailVerified: (profile) => valueAt(profile, "user.is_email_confirmed") === true,
  claims: [
    claim("name", "user.real_name"),
    claim("picture", "user.profile.image_192"),
    claim("team"),
    claim("team_id"),
  ],
  grantFields: ["team", "enterprise"],
  apiOrigins: ["https://files.slack.com"],
  tenantOf: ({ subject }) => subject.replace(/:.*/, ""),
  isDead: (answer) => DEAD_GRANT.includes(errorOf(answer)) || undefined,

  // The code exchange has the person's token under `authed_user`, and any at the top is a bot's. A refresh is flat.
  readTokenResponse(body) {
    if (body.token_type === "user" || body.ok !== true) return body;
    const { team = null, enterprise = null, authed_user } = body;
    return { team, enterprise, ...(isJsonObject(authed_user) && authed_user) };
  },

  async rejectsToken(response) {
    const isJson = response.headers.get("content-type")?.startsWith("application/json");
    return (
      Boolean(isJson && response.url.startsWith(api)) && deadToken.safeParse(await response.clone().json()).success
    );
  },

  async fetchProfile(_provider, accessToken) {
    const who = await call("auth.test", accessToken);
    const info = await call(`users.info?${new URLSearchParams({ user: textOf(who.user_id) })}`, accessToken);
    return { ...who, user: info.user ?? null, email: valueAt(info, "user.profile.email") ?? null };
  },

  asBot: {
    scopes: [],
    paramNames: {},
    grantFields: ["team", "enterprise", "bot_user_id"],
    readTokenResponse: (body) => body,
    async fetchProfile(_provider, accessToken) {
      const who = await call("auth.test", accessToken);
      return { ...who, preferred_username: `${textOf(who.user)} (${textOf(who.team)})` };
    },
  },

  // With token rotation, revoking one token leaves the other.
  async revoke(_provider, { accessToken, refreshToken }) {
    for (const token of [refreshToken, accessToken].filter(Boolean)) {
      const headers = { authorization: `Bearer ${token}` };
      const answer = await askProvider(`${api}/auth.revoke`, { method: "POST", headers });
      requireRevoked(answer);
      const error = errorOf(answer);
      if (error && !DEAD_TOKEN.includes(error)) {
        throw new ProviderError("provider_unavailable", `auth.revoke answered ${error.slice(0, 100)}.`);
      }
    }
  },
});
