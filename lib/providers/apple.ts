import { SignJWT } from "jose";
import * as z from "zod";
import { parseJson } from "@/lib/http/json";
import { isTrue } from "@/lib/providers/oauth/claim-rules";
import type { Describe, Descriptor, ReadSetting } from "@/lib/providers/oauth/descriptor";
import { backdatedNow, unverifiedClaims } from "@/lib/providers/oauth/id-token";
import { appleEvents } from "./apple-events";
import { appleLogo } from "./logos";
import { isPem, privateKey } from "./pem";

const issuer = "https://appleid.apple.com";

const namePart = z.string().trim().min(1).max(100).nullable().catch(null);
const userField = z.object({ name: z.object({ firstName: namePart, lastName: namePart }) });
const tenCharacters = z.string().regex(/^[A-Z\d]{10}$/, "must be the ten letters and digits that Apple shows.");

export const apple: Describe = (read) => ({
  name: "Apple",
  logo: { icon: appleLogo },
  issuer,
  scopes: ["name", "email"],
  authorizationParams: { response_mode: "form_post" }, // Apple demands it with either scope.
  chooserParams: {},
  loginParams: {},
  pkce: false,
  ...clientSecret(read),
  trustsEmail: () => true,
  events: appleEvents,
  claims: [
    // The name comes with the first consent only.
    ...["name", "given_name", "family_name"].map((name) => ({ name, path: name, mode: "once" as const })),
    { name: "is_private_email", path: "is_private_email", mode: "sync" },
  ],

  // Its flags may be strings, and "false" is truthy.
  completeIdToken: async (claims) => ({ ...claims, is_private_email: isTrue(claims.is_private_email) }),

  callbackProfile({ user = "" }) {
    const { firstName = null, lastName = null } = userField.safeParse(parseJson(user)).data?.name ?? {};
    return { given_name: firstName, family_name: lastName, name: [firstName, lastName].join(" ").trim() || null };
  },
});

/** Apple's secret is a JWT that lasts six months at most. Given the .p8 key instead, we sign one for each request. */
function clientSecret(read: ReadSetting): Pick<Descriptor, "clientAuth" | "secretExpires"> {
  const secret = read("SECRET", z.string()) ?? "";
  if (!isPem(secret)) {
    const { exp } = unverifiedClaims(secret) ?? {};
    return { clientAuth: "post", secretExpires: typeof exp === "number" ? new Date(exp * 1000) : undefined };
  }

  const [team, kid] = [read("TEAM", tenCharacters), read("KID", tenCharacters)];
  const signingKey = privateKey
    .refine((key) => key.asymmetricKeyDetails?.namedCurve === "prime256v1", "must be the .p8 key from Apple.")
    .refine(() => team && kid, "is a key, so _TEAM and _KID must give the team's id and the key's.");
  const key = read("SECRET", signingKey);
  if (!key) return {};
  return {
    clientAuth: async ({ clientId }) => ({
      client_secret: await new SignJWT({ iss: team, sub: clientId, aud: issuer })
        .setProtectedHeader({ alg: "ES256", kid })
        .setIssuedAt(backdatedNow())
        .setExpirationTime("5m")
        .sign(key),
    }),
  };
}
