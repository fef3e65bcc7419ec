import { Prisma } from "#prisma-client";
import { config } from "@/lib/platform/config/config";
import { table } from "@/lib/platform/db/table";
import { requiredRoles } from "@/lib/sessions/second-factor-rule";
import { isDead, isGrant } from "@/lib/tokens/count-grants";

export type UserFilter = {
  /** Given by the app, or mapped from a claim. */
  role?: string;
  locked?: boolean;
  /** Only those who must have a second factor and have none. */
  lacksSecondFactor?: boolean;
  /** A provider's id, `password` or `passkey`. */
  provider?: string;
  /** They have a grant in this state, at `provider` if that is given. */
  grant?: "failing" | "dead";
};

/** A condition on the user `u`. */
export type Condition = {
  /** Cheap to check for one user. */
  matches: Prisma.Sql;
  /** Finds every match, and perhaps a few more, through an index on the user. */
  mayMatch?: Prisma.Sql;
};

/** A claim that gives no role because it is stale still passes these. */
export function filterConditions({ role, locked, provider, grant, lacksSecondFactor }: UserFilter): Condition[] {
  const conditions: Condition[] = [];
  const isLocked = Prisma.sql`u."lockedUntil" > ${new Date()}`;
  if (role !== undefined) conditions.push(mayHaveRole(role));
  if (locked === true) conditions.push({ matches: isLocked, mayMatch: isLocked });
  if (locked === false) conditions.push({ matches: Prisma.sql`(${isLocked}) IS NOT TRUE` });
  if (provider !== undefined) conditions.push({ matches: hasProvider(provider) });
  if (lacksSecondFactor) conditions.push({ matches: mayLackSecondFactor() });
  if (grant) conditions.push({ matches: hasGrant(grant, provider) });
  return conditions;
}

function hasGrant(state: "failing" | "dead", provider?: string): Prisma.Sql {
  const isInState = state === "dead" ? isDead() : Prisma.sql`failures > 0 AND NOT ${isDead()}`;
  return Prisma.sql`EXISTS (
    SELECT FROM ${table("Account")}
    WHERE "userId" = u.id AND provider = coalesce(${provider ?? null}, provider) AND ${isGrant} AND ${isInState}
  )`;
}

function mayLackSecondFactor(): Prisma.Sql {
  const reasons = [
    Prisma.sql`${config().secondFactor?.required === true}::boolean`,
    Prisma.sql`u."secondFactorRequired"`,
    ...requiredRoles().map((role) => mayHaveRole(role).matches),
  ];
  return Prisma.sql`(${Prisma.join(reasons, " OR ")})
    AND NOT EXISTS (SELECT FROM ${table("AuthenticatorApp")} WHERE "userId" = u.id)`;
}

function hasProvider(provider: string): Prisma.Sql {
  if (provider === "password") return Prisma.sql`EXISTS (SELECT FROM ${table("Password")} WHERE "userId" = u.id)`;
  if (provider === "passkey") return Prisma.sql`EXISTS (SELECT FROM ${table("Authenticator")} WHERE "userId" = u.id)`;
  return Prisma.sql`EXISTS (SELECT FROM ${table("Account")} WHERE "userId" = u.id AND provider = ${provider})`;
}

function mayHaveRole(role: string): Condition {
  const isGiven = Prisma.sql`u.roles @> ARRAY[${role}]::text[]`;
  const rules = config().roles.filter((rule) => rule.role === role);
  if (rules.length === 0) return { matches: isGiven, mayMatch: isGiven };

  // As in `hasClaim`: the claim is the value, a list that holds it, or an object that has it as a key.
  const fitsRule = Prisma.join(
    rules.map(({ claim, value }) => {
      const json = Prisma.sql`${JSON.stringify(value)}::jsonb`;
      return Prisma.sql`c.name = ${claim} AND (
        c.value = ${json} OR c.value @> jsonb_build_array(${json}) OR jsonb_exists(c.value, ${json} #>> '{}'))`;
    }),
    " OR ",
  );
  const matches = Prisma.sql`(${isGiven}
    OR EXISTS (SELECT FROM ${table("UserClaim")} c WHERE c."userId" = u.id AND (${fitsRule}))
    OR EXISTS (
      SELECT FROM ${table("Account")} a JOIN ${table("AccountClaim")} c ON c."accountId" = a.id
      WHERE a."userId" = u.id AND (${fitsRule})
    ))`;
  return { matches };
}
