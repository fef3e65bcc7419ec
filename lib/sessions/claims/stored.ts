import type { Account } from "#prisma-client";
import { emit, eventAccount } from "@/lib/jobs/events/emit";
import type { Json, JsonObject } from "@/lib/platform/config/types";
import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import {
  type ClaimSource,
  claimName,
  isInGrant,
  type ProviderClaim,
  sourceOfPath,
} from "@/lib/providers/oauth/claim-rules";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { claimValues } from "./claims";

/**
 * Brings an account's stored claims in line with what was just read from `sources`. A claim that came from another
 * source stays, and so does a `once` claim or a directory's. Gives the values that changed, with null for one that is gone.
 */
export async function saveClaims(
  tx: Transaction,
  provider: Provider,
  accountId: string,
  claims: ProviderClaim[],
  sources: ClaimSource[] = ["id_token", "userinfo", "access_token", "response"],
): Promise<JsonObject> {
  // The column `source` has two values. A claim from the grant is stored as the ID token's, with a time of its own.
  const fresh = claims
    .filter(({ mode }) => mode !== "session")
    .map((claim) => (isInGrant(claim.source) ? { ...claim, source: "id_token", readAt: new Date() } : claim));
  const staying = provider.claims.filter(
    ({ mode, path }) => mode === "once" || (sourceOfPath(path) === "response" && !sources.includes("response")),
  );
  const kept = [...staying.map(({ name }) => claimName(provider.id, name)), ...fresh.map(({ name }) => name)];

  const changed = await tx.$queryRaw<{ name: string; value: Json }[]>`
    WITH removed AS (
      DELETE FROM ${table("AccountClaim")}
      WHERE "accountId" = ${accountId} AND name <> ALL(${kept}::text[]) AND NOT "byDirectory"
        AND (CASE WHEN "readAt" IS NULL THEN source::text ELSE 'access_token' END) = ANY(${sources})
      RETURNING name
    ), saved AS (
      INSERT INTO ${table("AccountClaim")} AS stored ("accountId", name, value, mode, source, "readAt")
      SELECT ${accountId}, name, value, mode, source, "readAt"
      FROM jsonb_to_recordset(${JSON.stringify(fresh)}::jsonb)
        AS fresh (name text, value jsonb, mode ${table("ClaimMode")}, source ${table("ClaimSource")}, "readAt" timestamptz)
      -- ON CONFLICT would lock even the rows that it leaves as they are, and a lock is a write.
      WHERE NOT EXISTS (
        SELECT FROM ${table("AccountClaim")} same
        WHERE same."accountId" = ${accountId} AND same.name = fresh.name
          AND (same.value, same.mode, same.source, same."readAt")
            IS NOT DISTINCT FROM (fresh.value, fresh.mode, fresh.source, fresh."readAt")
      )
      ON CONFLICT ("accountId", name) DO UPDATE
      SET value = excluded.value, mode = excluded.mode, source = excluded.source, "readAt" = excluded."readAt",
        "updatedAt" = CASE WHEN stored.value = excluded.value THEN stored."updatedAt" ELSE now() END
      WHERE NOT (stored.mode = 'once' AND excluded.mode = 'once') AND NOT stored."byDirectory"
        AND (excluded.source = 'userinfo' OR excluded."readAt" IS NOT NULL OR stored.source::text = ANY(${sources}))
      RETURNING name, value
    )
    SELECT name, NULL::jsonb AS value FROM removed
    UNION ALL (
      SELECT name, value FROM saved
      EXCEPT SELECT name, value FROM ${table("AccountClaim")} WHERE "accountId" = ${accountId}
    )`;
  return claimValues(changed);
}

export async function emitClaimsChanged(tx: Transaction, account: Account, claims: JsonObject): Promise<void> {
  if (Object.keys(claims).length === 0) return;
  await emit(tx, "claimsChanged", account.userId, { account: eventAccount(account), claims });
}
