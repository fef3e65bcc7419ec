import * as z from "zod";
import { isJsonObject } from "@/lib/http/json";
import { getJsonObject } from "@/lib/providers/oauth/ask";
import { claim } from "@/lib/providers/oauth/claim-rules";
import type { Describe } from "@/lib/providers/oauth/descriptor";
import { errorOf } from "@/lib/providers/oauth/token-endpoint";
import { xTwitterLogo } from "./logos";

const issuer = "https://x.com";
const api = "https://api.x.com/2";

// A missing parameter has the same code, so only the description tells.
const deadGrant = z.object({
  error: z.literal("invalid_request"),
  error_description: z.string().startsWith("Value passed for the token was invalid"),
});

export const x: Describe = () => ({
  name: "X",
  logo: { icon: xTwitterLogo },
  issuer,
  metadata: {
    issuer,
    authorization_endpoint: `${issuer}/i/oauth2/authorize`,
    token_endpoint: `${api}/oauth2/token`,
    revocation_endpoint: `${api}/oauth2/revoke`,
    userinfo_endpoint: `${api}/users/me`,
  },
  scopes: ["users.read", "tweet.read", "offline.access"], // The profile needs both of the first two.
  clientAuth: "basic",
  rereadsClaims: false, // X charges for each profile that is read.
  isEmailVerified: ({ email }) => Boolean(email),
  claims: [claim("username"), claim("preferred_username", "username"), claim("picture", "profile_image_url")],

  isDead(answer) {
    if (errorOf(answer) === "unauthorized_client") return false; // A wrong secret.
    return deadGrant.safeParse(answer.body).success || undefined;
  },

  // The email address needs a scope that an app must first be allowed.
  async fetchProfile({ scopes }, accessToken) {
    const fields = ["profile_image_url", ...(scopes.includes("users.email") ? ["confirmed_email"] : [])];
    const { data } = await getJsonObject(`${api}/users/me?user.fields=${fields.join()}`, accessToken);
    return isJsonObject(data) ? { ...data, email: data.confirmed_email ?? null } : {};
  },
});
