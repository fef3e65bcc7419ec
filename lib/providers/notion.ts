import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import { askProvider, isOutage, ProviderError } from "@/lib/providers/oauth/ask";
import { claim, valueAt } from "@/lib/providers/oauth/claim-rules";
import type { Describe } from "@/lib/providers/oauth/descriptor";
import { errorOf, postAsClient, requireRevoked } from "@/lib/providers/oauth/token-endpoint";
import { notionLogo } from "./logos";
import { sendAsJson } from "./send-as-json";

const issuer = "https://api.notion.com";
const userinfo_endpoint = `${issuer}/v1/users/me`;

const versionSetting = z.iso.date("must be a version of Notion's API, such as 2025-09-03");

// There are no scopes: an integration's capabilities are set at Notion, and the person picks its pages.
export const notion: Describe = (read) => {
  const apiHeaders = { "notion-version": read("API_VERSION", versionSetting) ?? "2025-09-03" };
  return {
    name: "Notion",
    logo: { icon: notionLogo },
    issuer,
    metadata: {
      issuer,
      authorization_endpoint: `${issuer}/v1/oauth/authorize`,
      token_endpoint: `${issuer}/v1/oauth/token`,
      userinfo_endpoint,
    },
    scopes: [],
    authorizationParams: { owner: "user" },
    pkce: false,
    clientAuth: "basic",
    fetch: (url, init) =>
      sendAsJson(url, { ...init, headers: { ...Object.fromEntries(new Headers(init.headers)), ...apiHeaders } }),
    apiHeaders,
    claims: [claim("picture", "avatar_url"), claim("email", "person.email")],
    grantFields: ["workspace_id", "workspace_name", "workspace_icon", "bot_id", "duplicated_template_id"],

    // The token is a bot's, and the person is its owner.
    async fetchProfile(_provider, accessToken) {
      const headers = { ...apiHeaders, authorization: `Bearer ${accessToken}` };
      const answer = await askProvider(userinfo_endpoint, { headers });
      const user = isJsonObject(answer.body) ? valueAt(answer.body, "bot.owner.user") : undefined;
      if (isJsonObject(user)) return user;
      const reason = isOutage(answer) ? "provider_unavailable" : "provider_error";
      throw new ProviderError(reason, `${userinfo_endpoint} answered ${answer.status}, and named no owner.`);
    },

    // It takes the access token only.
    async revoke(provider, { accessToken: token }) {
      const answer = token && (await postAsClient(provider, `${issuer}/v1/oauth/revoke`, { token }));
      if (answer && errorOf(answer) !== "invalid_grant") requireRevoked(answer);
    },
  };
};
