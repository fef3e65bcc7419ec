import { decodeJwt, type JWK } from "jose";
import * as z from "zod";
import { verifyJwt } from "@/lib/api/jwt/jwt";
import { withoutRetired } from "@/lib/api/jwt/signing-keys";
import { config } from "@/lib/platform/config/config";
import { table } from "@/lib/platform/db/table";
import { idTokenHolds } from "@/lib/sessions/claims/accounts";
import { rolesOf } from "@/lib/sessions/claims/claims";
import { isOutOfBounds } from "@/lib/sessions/load";
import { gaveOwnFactor, isSecondFactorRequired, providerFactorCounts } from "@/lib/sessions/second-factor-rule";
import { haveLapsed } from "@/lib/tokens/accounts/ways-in";
import type { Identified } from "./caller";
import { findCallerRow, userOfRow } from "./caller-row";
import { scopeNames } from "./scopes";

// The signing keys come in the same statement as the user. So the token is read first, and believed only afterwards.

const id = z.string().regex(/^[^\p{Cc}\p{Cs}]{1,255}$/u);
const unverified = z.object({
  sub: id,
  sid: id.optional(),
  iat: z
    .int()
    .min(0)
    .max(2 ** 32),
});

type Found = {
  accountId: string | null;
  ways: string[] | null;
  limited: boolean | null;
  gaveOwnFactor: boolean;
  broughtSecondFactor: boolean | null;
  keys: { jwk: JWK; signsFrom: string }[] | null;
};

// `iat` is rounded down, so a token is taken to be from the end of its second.
const source = {
  select: () => `
    SELECT hash, named.sub AS "userId", to_timestamp(named.iat + 1) AS "createdAt", s."accountId", s.ways,
      s."authenticatedAt" <= 'epoch' AS limited, s."broughtSecondFactor", ${gaveOwnFactor()} AS "gaveOwnFactor", (
      SELECT json_agg(json_build_object('jwk', "publicJwk", 'signsFrom', "signsFrom") ORDER BY "signsFrom" DESC, id)
      FROM ${table("SigningKey")}
    ) AS keys
    FROM unnest((SELECT $1::text[])) hash
      CROSS JOIN json_to_record(hash::json) named (sub text, sid text, iat bigint)
      LEFT JOIN ${table("Session")} s ON s.id = named.sid AND s."expiresAt" > now()
        AND s."lastSeenAt" > now() - ${Number(config().session.idleMinutes)} * interval '1 minute'
    WHERE named.sid IS NULL OR s.id IS NOT NULL`,
};

/** Roles and claims are the user's current ones, not the token's. A `session` claim is not among them. */
export async function identifyByJwt(jwt: string): Promise<Identified | null> {
  const named = readUnverified(jwt);
  const row = named && (await findCallerRow<Found>(source, JSON.stringify(named)));
  if (!row || row.limited || haveLapsed(row.ways)) return null;
  const keys = withoutRetired((row.keys ?? []).map(({ jwk, signsFrom }) => ({ jwk, signsFrom: new Date(signsFrom) })));
  const bearer = await verifyJwt(jwt, { keys: keys.map(({ jwk }) => jwk) });
  const account = row.accounts?.find(({ id }) => id === bearer?.accountId);
  if (!bearer || (bearer.accountId && !account)) return null;
  if (account && !idTokenHolds(account)) bearer.ownClaims = {};
  const signIn = { accountId: row.accountId ?? bearer.accountId, byIdToken: !named.sid };
  const caller = { via: "jwt", ...userOfRow(row, signIn), scopes: scopeNames(), organization: null };
  if (isOutOfBounds({ provider: bearer.provider, user: caller.user })) return null;
  // A token is as good as the sign-in that it came from: its session's, or else its ID token's.
  const broughtSecondFactor = row.broughtSecondFactor ?? account?.broughtSecondFactor;
  const hadTwo = row.gaveOwnFactor || providerFactorCounts({ provider: bearer.provider, broughtSecondFactor });
  if (!hadTwo && isSecondFactorRequired(row, rolesOf(caller.user.roles, bearer.ownClaims))) return null;
  return { caller, bearer, ofFeatures: row.ofFeatures };
}

function readUnverified(jwt: string) {
  try {
    return unverified.parse(decodeJwt(jwt));
  } catch {
    return undefined;
  }
}
