import pg from "pg";
import type { Account } from "#prisma-client";
import { config } from "@/lib/platform/config/config";
import { anyOf, gather, readAndNote } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import type { AccountWithClaims } from "@/lib/sessions/claims/accounts";
import type { Claim } from "@/lib/sessions/claims/claims";
import { type SessionKey, sessionKeys } from "./feature-keys";
import type { SignedIn } from "./load";
import { type FactorHolder, factorColumns, gaveOwnFactor, type ThroughProvider } from "./second-factor-rule";

/** For the user `u`: `accounts` and `own`, from which their claims are worked out, their second factor, and `ofFeatures`. */
export const userColumns = (keys: SessionKey[]) => `
    ${factorColumns()},
    (
      SELECT json_agg(account) FROM (
        SELECT id, provider, issuer, "createdAt", "claimsReadAt", "idTokenReadAt", "deadAt", "revokedAt", expires_at,
          "refreshExpiresAt", "broughtSecondFactor",
          CASE WHEN "deadAt" IS NOT NULL THEN refresh_token END AS refresh_token, (
          SELECT json_agg(claim ORDER BY name) FROM (
            SELECT name, value, mode, source, "readAt", "updatedAt"
            FROM ${table("AccountClaim")} WHERE "accountId" = owner.id
          ) claim
        ) AS claims
        FROM ${table("Account")} owner WHERE "userId" = u.id
      ) account
    ) AS accounts,
    (
      SELECT json_agg(json_build_object(
        'name', name, 'value', value, 'provider', null, 'mode', 'app', 'updatedAt', "updatedAt"
      ) ORDER BY name)
      FROM ${table("UserClaim")} WHERE "userId" = u.id
    ) AS own${keys.length > 0 ? `, json_build_object(${keys.map(pairOf)}) AS "ofFeatures"` : ""}`;

const noteVisit = () => `, seen AS (
    UPDATE ${table("Session")} SET "lastSeenAt" = now()
    WHERE id = ANY (ARRAY(
      SELECT id FROM ${table("Session")}
      WHERE id = ANY (ARRAY(SELECT id FROM found WHERE "lastSeenAt" < now() - least(1, $2 / 10) * interval '1 minute'))
      FOR NO KEY UPDATE SKIP LOCKED
    ))
  )`;

// One statement, which also notes the visit: at most once a minute, or ten times within a short idle limit.
// It waits for no lock, so one session cannot hold up the others that are read with it.
// A session that impersonates a user gives a second row, for that user.
const statement = (keys: SessionKey[], mayWrite: boolean) => `
  WITH found AS (
    SELECT * FROM ${table("Session")}
    WHERE "tokenHash" = ${anyOf("$1")} AND "expiresAt" > now() AND "lastSeenAt" > now() - $2 * interval '1 minute'
  )${mayWrite ? noteVisit() : ""}
  SELECT s."tokenHash", s.id, s.provider, s."accountId", s."authenticatedAt", s.persistent, s."expiresAt",
    s.claims AS sealed, s.stored, s.ways, u.locale, s."impersonatedUntil", u.id = s."userId" AS "isOwn",
    json_build_object(
      'id', u.id, 'name', u.name, 'email', u.email, 'image', u.image, 'roles', u.roles, 'emailHint', u."emailHint"
    ) AS "user",
    s."broughtSecondFactor", ${gaveOwnFactor()} AS "gaveOwnFactor",
    a.issuer, a.access_token, a.expires_at, a."tokenIssuedAt", a."deadAt",
    ${userColumns(keys)}
  FROM found s JOIN ${table("User")} u ON u.id = ANY (ARRAY[s."userId", s."impersonatedId"])
    LEFT JOIN ${table("Account")} a ON a.id = s."accountId"
  WHERE u."lockedUntil" IS NULL OR u."lockedUntil" <= now()`;

const pairOf = ({ name, sql }: SessionKey) => `${pg.escapeLiteral(name)}, (${sql()})`;

type Row = Pick<SignedIn, "id" | "user" | "provider" | "accountId" | "authenticatedAt" | "persistent" | "locale"> &
  Pick<Account, "issuer" | "access_token" | "tokenIssuedAt" | "deadAt"> &
  Omit<FactorHolder, "accounts"> &
  ThroughProvider & {
    gaveOwnFactor: boolean;
    tokenHash: string;
    isOwn: boolean;
    impersonatedUntil: Date | null;
    expiresAt: Date;
    expires_at: string | null;
    sealed: string | null;
    stored: string | null;
    ways: string[] | null;
    accounts: AccountWithClaims[] | null;
    own: Claim[] | null;
    ofFeatures?: SignedIn["ofFeatures"];
  };

export type SessionRow = Row & { impersonated?: Row };

const readRows = gather(async (hashes) => {
  const keys = await sessionKeys();
  return readAndNote<Row>((mayWrite) => statement(keys, mayWrite), [hashes, config().session.idleMinutes]);
});

export async function findSessionRow(tokenHash: string): Promise<SessionRow | undefined> {
  const rows = (await readRows(tokenHash)).filter((row) => row.tokenHash === tokenHash);
  const own = rows.find(({ isOwn }) => isOwn);
  return own?.impersonatedUntil ? { ...own, impersonated: rows.find(({ isOwn }) => !isOwn) } : own;
}
