import { escapeLiteral } from "pg";
import type { BearerToken } from "@/lib/api/bearer-token";
import { appUrl } from "@/lib/http/urls";
import { table } from "@/lib/platform/db/table";
import { acceptedKinds } from "./options";

/** How `requireCaller` finds an access token. */
export const bearerToken: BearerToken = {
  matches: (token) => /^[\w-]{43}$/.test(token),
  select: (anyHash) => `
    SELECT token.hash, consent.id, consent."userId", consent."createdAt", consent."clientId", token.scopes,
      coalesce(token.audience, ${escapeLiteral(appUrl())}) AS audience, NULL::text AS "organizationId"
    FROM ${table("OAuthRecord")} token
      JOIN ${table("OAuthAuthorization")} allowed ON allowed.id = token."authorizationId"
      JOIN ${table("OAuthConsent")} consent ON consent.id = allowed."consentId"
      JOIN ${table("OAuthClient")} client ON client.id = consent."clientId"
    WHERE token.hash = ${anyHash} AND token."expiresAt" > now()
      AND client.kind IN (${acceptedKinds().map(escapeLiteral).join(", ")})`,
  usedTable: "OAuthConsent",
};
