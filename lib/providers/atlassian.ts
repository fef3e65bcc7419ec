import * as z from "zod";
import type { Describe } from "@/lib/providers/oauth/descriptor";
import { errorOf } from "@/lib/providers/oauth/token-endpoint";
import { atlassianLogo } from "./logos";
import { sendAsJson } from "./send-as-json";

const issuer = "https://auth.atlassian.com";

// Its documentation says `invalid_grant`, and its server also says this.
const deadGrant = z.object({
  error: z.literal("unauthorized_client"),
  error_description: z.literal("refresh_token is invalid"),
});

export const atlassian: Describe = () => ({
  name: "Atlassian",
  logo: { icon: atlassianLogo, color: "#1868db" },
  issuer,
  metadata: {
    issuer,
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/oauth/token`,
    userinfo_endpoint: "https://api.atlassian.com/me",
  },
  scopes: ["read:me", "offline_access"],
  authorizationParams: { audience: "api.atlassian.com", prompt: "consent" }, // It requires both.
  pkce: false,
  clientAuth: "post",
  fetch: sendAsJson,
  subject: (profile) => profile.account_id,

  isDead(answer) {
    if (errorOf(answer) === "access_denied") return false; // A wrong secret.
    return deadGrant.safeParse(answer.body).success || undefined;
  },
});
