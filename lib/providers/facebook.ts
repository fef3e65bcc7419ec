import { createHmac } from "node:crypto";
import * as z from "zod";
import { log } from "@/lib/platform/log/log";
import { askProvider, getJsonObject } from "@/lib/providers/oauth/ask";
import { claim, sourceOfPath } from "@/lib/providers/oauth/claim-rules";
import type { Describe, Provider } from "@/lib/providers/oauth/descriptor";
import { postAsClient, readTokens, requireRevoked, type Tokens } from "@/lib/providers/oauth/token-endpoint";
import { facebookEvents } from "./facebook-events";
import { facebookLogo } from "./logos";

const issuer = "https://www.facebook.com";

const versionSetting = z.string().regex(/^v\d+\.\d+$/, "must be a Graph API version, such as v24.0");
const deadToken = z.object({ error: z.object({ code: z.literal([102, 190]) }) });
const permissions = z.object({ data: z.array(z.object({ permission: z.string(), status: z.string() })) });

/** An app can be set to refuse every call without it. */
const proof = ({ clientSecret }: Provider, accessToken: string) =>
  `appsecret_proof=${createHmac("sha256", clientSecret).update(accessToken).digest("hex")}`;

// Facebook never says whether an address is verified, so each is proven by a code.
export const facebook: Describe = (read) => {
  const version = read("API_VERSION", versionSetting) ?? "v24.0";
  const graph = `https://graph.facebook.com/${version}`;
  const token_endpoint = `${graph}/oauth/access_token`;

  /** There is no refresh token, but a token of hours can be traded for one of about 60 days. */
  async function lengthen(provider: Provider, tokens: Tokens) {
    const form = { grant_type: "fb_exchange_token", fb_exchange_token: tokens.accessToken };
    const answer = await postAsClient(provider, token_endpoint, form);
    const longer = readTokens(answer);
    if (!longer) throw new Error(`The exchange answered ${answer.status}.`);
    return longer;
  }

  /** People can untick permissions, and the token response does not say so. */
  async function grantedScopes(provider: Provider, { accessToken }: Tokens) {
    const list = await getJsonObject(`${graph}/me/permissions?${proof(provider, accessToken)}`, accessToken);
    return permissions.parse(list).data.flatMap(({ permission, status }) => (status === "granted" ? [permission] : []));
  }

  return {
    name: "Facebook",
    logo: { icon: facebookLogo, color: "#0866ff" },
    issuer,
    metadata: {
      issuer,
      authorization_endpoint: `${issuer}/${version}/dialog/oauth`,
      token_endpoint,
      userinfo_endpoint: `${graph}/me`,
    },
    scopes: ["email"],
    moreScopesParams: { auth_type: "rerequest" }, // Without it, a permission once declined is not asked for again.
    clientAuth: "post",
    subject: (profile) => profile.id,
    events: facebookEvents,
    claims: [
      claim("given_name", "first_name"),
      claim("middle_name"),
      claim("family_name", "last_name"),
      claim("picture", "picture.data.url"),
    ],
    withoutClaims: ["locale", "preferred_username"], // Graph refuses a request for a field that it lacks.
    // Graph answers every error with a 400, so only the code tells.
    deadTokenStatus: 400,
    isDead: ({ body }) => deadToken.safeParse(body).success,

    async extendTokens(provider, tokens) {
      const warn = (cause: unknown) => void log.warn({ cause }, "Facebook's first token is kept as it came");
      const [longer, scopes] = await Promise.all([
        lengthen(provider, tokens).catch(warn),
        grantedScopes(provider, tokens).catch(warn),
      ]);
      return { ...(longer ?? tokens), scopes };
    },

    // Graph sends only the fields that are named, so the claims choose them.
    fetchProfile(provider, accessToken) {
      const ofProfile = provider.claims.filter(({ path }) => !sourceOfPath(path));
      const fields = new Set(["id", ...ofProfile.map(({ path }) => path.replace(/\..*/, ""))]);
      const query = new URLSearchParams({ fields: [...fields].join() });
      return getJsonObject(`${graph}/me?${query}&${proof(provider, accessToken)}`, accessToken);
    },

    // The app's own token works after the user's has expired.
    async revoke(provider, { subject }) {
      const appToken = `${provider.clientId}|${provider.clientSecret}`;
      const url = `${graph}/${encodeURIComponent(subject)}/permissions?${proof(provider, appToken)}`;
      requireRevoked(await askProvider(url, { method: "DELETE", headers: { authorization: `Bearer ${appToken}` } }));
    },
  };
};
