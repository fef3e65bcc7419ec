// The one reading of a membership. Sessions, keys, tokens, jobs and changes all take it from here.

import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import type { Organization } from "./membership";
import { type OrganizationRole, OWNER } from "./options";
import type { Ruled } from "./sso/rules";

/** Each outweighs those before it. */
export const SUSPENSION_REASONS = ["refused", "disabled", "deactivated"] as const;
export type SuspensionReason = (typeof SUSPENSION_REASONS)[number];

export const GRACE_DAYS = 7;

/** SAML gives no grant that could be checked, so a sign-in counts as one that expires after this long. */
export const SAML_HOURS = 24;

/**
 * A member whose grant at the connection has run out is `lapsed`, and must sign in with it again. What works for the
 * organization in their name goes on until they are `overdue`. One who is `suspended` is no member.
 */
export type Standing = "active" | "lapsed" | "overdue" | "suspended";

export type Held = Organization &
  Ruled & {
    role: OrganizationRole;
    standing: Standing;
    /** An owner who is not active, and keeps the settings of single sign-on because no other owner is. */
    mayMend: boolean;
    /** Whether the provider has not confirmed their grant within the last hour. */
    isCheckDue: boolean;
  };

/** For the organization's keys and shared grants, and for jobs. */
export const worksUnattended = ({ standing }: { standing: Standing }) => standing === "active" || standing === "lapsed";

/** The `Standing` of the member `m`. */
export const STANDING = `CASE
  WHEN m."suspendedFor" IS NOT NULL THEN 'suspended'
  WHEN m."lapsedAt" IS NULL THEN 'active'
  WHEN m."lapsedAt" > now() - interval '${GRACE_DAYS} days' THEN 'lapsed'
  ELSE 'overdue' END`;

/** A subquery for the memberships `m` in organizations `o` that meet a condition, as a JSON list of `Held`. */
export const selectHeld = (condition: string) => `
  SELECT json_agg(json_build_object(
    'id', o.id, 'slug', o.slug, 'name', o.name, 'role', m.role, 'standing', ${STANDING},
    'requiresProvider', o."requiresProvider", 'requiresSecondFactor', o."requiresSecondFactor", 'connectionId', c.id,
    'mayMend', CASE WHEN m.role = '${OWNER}' AND coalesce(m."suspendedFor" = 'refused', m."lapsedAt" IS NOT NULL)
      THEN NOT EXISTS (
        SELECT FROM ${table("Member")}
        WHERE "organizationId" = o.id AND role = '${OWNER}' AND "suspendedFor" IS NULL AND "lapsedAt" IS NULL
      ) ELSE false END,
    'isCheckDue', CASE WHEN c."isOn" AND ${STANDING} = 'active' AND coalesce(m."nextCheckAt" <= now(), true)
      THEN coalesce((
        SELECT max("claimsReadAt") <= now() - interval '${SAML_HOURS} hours'
        FROM ${table("SamlConnection")} JOIN ${table("Account")} ON provider = "connectionId"
        WHERE "connectionId" = c.id AND "userId" = m."userId"
      ), (
        SELECT "deadAt" IS NOT NULL OR m."formerClientId" IS NOT NULL OR "tokenIssuedAt" <= now() - interval '1 hour'
        FROM ${table("Account")} WHERE "userId" = m."userId" AND provider = c.id
        ORDER BY "consentedAt" DESC NULLS LAST, "createdAt" DESC LIMIT 1
      ), false) ELSE false END
  ) ORDER BY o.name, o.slug)
  FROM ${table("Member")} m JOIN ${table("Organization")} o ON o.id = m."organizationId"
    LEFT JOIN ${table("Connection")} c ON c."organizationId" = o.id
  WHERE ${condition}`;

export async function readHeld(
  userId: string,
  which: { id: string } | { slug: string },
  tx: Transaction = db(),
): Promise<Held | undefined> {
  const [column, value] = "id" in which ? ["id", which.id] : ["slug", which.slug];
  const sql = `SELECT (${selectHeld(`m."userId" = $1 AND o.${column} = $2`)}) AS held`;
  const [row] = await tx.$queryRawUnsafe<{ held: Held[] | null }[]>(sql, userId ?? "", value ?? "");
  return row?.held?.[0];
}
