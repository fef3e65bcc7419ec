import * as z from "zod";
import { claim } from "@/lib/providers/oauth/claim-rules";
import type { Describe } from "@/lib/providers/oauth/descriptor";
import { requestRevocation } from "@/lib/providers/oauth/revoke-request";
import { stravaLogo } from "./logos";

const issuer = "https://www.strava.com";

// The API's new host opens on 4 January 2027, and the old one closes on 1 June. We change over between the two.
const NEW_API = "https://api-v3.strava.com";
const api = () => (Date.now() < Date.UTC(2027, 3) ? `${issuer}/api/v3` : NEW_API);

const fault = z.object({ errors: z.array(z.object({ resource: z.string(), code: z.string() })) });

// It gives no email address, so a newcomer is asked for one.
export const strava: Describe = () => ({
  name: "Strava",
  logo: { icon: stravaLogo, color: "#fc5200" },
  issuer,
  metadata: {
    issuer,
    authorization_endpoint: `${issuer}/oauth/authorize`,
    token_endpoint: `${issuer}/oauth/token`,
    revocation_endpoint: `${issuer}/oauth/revoke`,
    userinfo_endpoint: `${api()}/athlete`,
  },
  apiOrigins: [issuer, NEW_API, "https://www.api-v3.strava.com"], // It has been announced under both names.
  scopes: ["read"],
  scopeSeparator: ",",
  scopesInCallback: true, // People can untick scopes.
  chooserParams: { approval_prompt: "force" },
  consentParams: { approval_prompt: "force" },
  pkce: false,
  clientAuth: "post",
  rereadsClaims: false, // The whole app may make only 1,000 reads a day.
  claims: [
    claim("given_name", "firstname"),
    claim("family_name", "lastname"),
    claim("preferred_username", "username"),
    claim("picture", "profile"),
  ],

  // An error names the resource that is at fault.
  isDead({ body }) {
    const errors = fault.safeParse(body).data?.errors ?? [];
    if (errors.some(({ resource }) => resource === "Application")) return false;
    return errors.some(({ resource, code }) => resource === "RefreshToken" && code === "invalid") || undefined;
  },

  // Unlike the token endpoint, this one takes only Basic authentication.
  revoke: (provider, grant) => requestRevocation({ ...provider, clientAuth: "basic", revoke: undefined }, grant),
});
