import { asciiDomain } from "@/lib/mail/address";
import { secureUrl } from "@/lib/platform/config/values";
import { askProvider } from "@/lib/providers/oauth/ask";
import { claim, textOf } from "@/lib/providers/oauth/claim-rules";
import type { Describe, Descriptor } from "@/lib/providers/oauth/descriptor";
import { metadataOf } from "@/lib/providers/oauth/metadata";
import { errorOf, requireRevoked } from "@/lib/providers/oauth/token-endpoint";
import { googleEvents } from "./google-events";
import { domains } from "./limit-settings";
import { googleLogo } from "./logos";

export const GOOGLE_ISSUER = "https://accounts.google.com";

export const google: Describe = (read) =>
  describeGoogle(read("ISSUER", secureUrl) ?? GOOGLE_ISSUER, read("ALLOWED_DOMAINS", domains));

/** With `allowed`, it admits only the accounts that these Workspace domains manage. */
export function describeGoogle(issuer: string, allowed?: string[]): Descriptor {
  return {
    name: "Google",
    logo: { icon: googleLogo, color: "#4285f4" },
    issuer,
    scopes: ["openid", "profile", "email"],
    authorizationParams: {
      access_type: "offline", // Google sends no refresh token without it.
      include_granted_scopes: "true", // Else a plain sign-in's token lacks the scopes granted earlier.
      ...(allowed?.length && { hd: allowed.length > 1 ? "*" : allowed.join() }), // Only a hint for the account chooser.
    },
    chooserParams: { prompt: "select_account" },
    loginParams: { prompt: "select_account" }, // Google cannot be made to ask for the password again.
    consentParams: { prompt: "consent" },
    idTokenIssuers: () => [issuer, issuer.replace("https://", "")],
    // Any other address was checked once, and may have changed hands since.
    trustsEmail: ({ email, hd }) => Boolean(hd) || /@gmail\.com$/i.test(textOf(email)),
    // Anyone can make a Google account with a company's address. Only `hd` says that the company manages it.
    admits: allowed && (({ hd }) => allowed.includes(asciiDomain(textOf(hd)))),
    limitsDomains: true,
    claims: [claim("hd")],
    events: googleEvents(issuer),
    plainScope: (scope) => scope.replace("https://www.googleapis.com/auth/userinfo.", ""),
    isDead: (answer) => errorOf(answer) === "admin_policy_enforced" || undefined,
    apiOrigins: ["https://www.googleapis.com"],

    // It takes no client authentication, and calls a token that is dead already invalid.
    async revoke(provider, { accessToken, refreshToken }) {
      const url = (await metadataOf(provider)).revocation_endpoint;
      const token = refreshToken ?? accessToken;
      if (!url || !token) return;
      const answer = await askProvider(url, { method: "POST", body: new URLSearchParams({ token }) });
      if (errorOf(answer) !== "invalid_token") requireRevoked(answer);
    },
  };
}
