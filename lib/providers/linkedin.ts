import * as z from "zod";
import { getJsonObject } from "@/lib/providers/oauth/ask";
import type { Describe } from "@/lib/providers/oauth/descriptor";
import { postAsClient, requireRevoked } from "@/lib/providers/oauth/token-endpoint";
import { linkedinLogo } from "./logos";

const issuer = "https://www.linkedin.com/oauth";

const localeObject = z.object({ language: z.string(), country: z.string().optional() });

// A missing parameter has the same code, so only the description tells.
const deadGrant = z.object({
  error: z.literal("invalid_request"),
  error_description: z.string().regex(/invalid, expired or revoked/i),
});

export const linkedin: Describe = () => ({
  name: "LinkedIn",
  logo: { icon: linkedinLogo, color: "#0a66c2" },
  issuer,
  scopes: ["openid", "profile", "email"],
  chooserParams: {},
  pkce: false, // A code_verifier draws invalid_client.
  nonce: false, // Its ID token leaves the nonce out.
  clientAuth: "post",
  trustsEmail: () => true,
  isDead: ({ body }) => deadGrant.safeParse(body).success || undefined,

  async fetchProfile(_provider, accessToken) {
    const profile = await getJsonObject("https://api.linkedin.com/v2/userinfo", accessToken);
    const locale = localeObject.safeParse(profile.locale).data;
    return locale ? { ...profile, locale: [locale.language, locale.country].filter(Boolean).join("-") } : profile;
  },

  // Discovery does not list this endpoint.
  async revoke(provider, { accessToken, refreshToken }) {
    const token = refreshToken ?? accessToken;
    if (token) requireRevoked(await postAsClient(provider, `${issuer}/v2/revoke`, { token }));
  },
});
