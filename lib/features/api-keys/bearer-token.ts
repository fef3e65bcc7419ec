import type { BearerToken } from "@/lib/api/bearer-token";
import { table } from "@/lib/platform/db/table";

/** How `requireCaller` finds a key. */
export const bearerToken: BearerToken = {
  matches: (token) => /^lyk_[\w-]{43}$/.test(token),
  select: (anyHash) => `
    SELECT hash, id, "userId", "createdAt", scopes, "organizationId", NULL AS audience, NULL AS "clientId",
      CASE WHEN "organizationId" IS NOT NULL THEN json_build_object(
        'provider', (SELECT provider FROM ${table("Account")} WHERE id = k."accountId"),
        'broughtSecondFactor', (SELECT "broughtSecondFactor" FROM ${table("Account")} WHERE id = k."accountId"),
        'hasSecondFactor', EXISTS (SELECT FROM ${table("AuthenticatorApp")} WHERE "userId" = k."userId")
      ) END AS holder
    FROM ${table("ApiKey")} k WHERE hash = ${anyHash} AND ("expiresAt" IS NULL OR "expiresAt" > now())`,
  usedTable: "ApiKey",
};
