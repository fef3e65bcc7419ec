import type { Account } from "#prisma-client";
import { anyOf, queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import type { Identity } from "@/lib/providers/oauth/identity";
import type { KnownAccount, SigningIn } from "./stage";

type Row = Omit<Account, "expires_at"> &
  Pick<KnownAccount, "hasSecondFactor"> & {
    expires_at: string | null;
    user: Omit<SigningIn, "lockedUntil">;
    lockedUntil: Date | null;
  };

/** The account of this identity, with all that the later stages ask about its user, in one statement. */
export async function findKnownAccount(identity: Identity): Promise<KnownAccount | undefined> {
  const { provider, subject, importedSubjects } = identity;
  const [row] = await queryPrepared<Row>(
    `SELECT a.*, u."lockedUntil",
       json_build_object(
         'id', u.id, 'name', u.name, 'email', u.email, 'image', u.image, 'roles', coalesce(u.roles, '{}'),
         'locale', u.locale, 'browserLocale', u."browserLocale", 'timeZone', u."timeZone",
         'signUpFields', u."signUpFields", 'secondFactorRequired', u."secondFactorRequired"
       ) AS "user",
       EXISTS (SELECT FROM ${table("AuthenticatorApp")} WHERE "userId" = u.id) AS "hasSecondFactor"
     FROM ${table("Account")} a JOIN ${table("User")} u ON u.id = a."userId"
     WHERE a.provider = $1 AND a."providerAccountId" = ${anyOf("$3")}
     ORDER BY a."providerAccountId" = $2 DESC LIMIT 1`,
    [provider, subject, [subject, ...importedSubjects]],
  );
  if (!row) return undefined;

  const { user, lockedUntil, hasSecondFactor, expires_at, ...columns } = row;
  const account = { ...columns, expires_at: expires_at === null ? null : BigInt(expires_at) };
  return { kind: "account", user: { ...user, lockedUntil }, account, hasSecondFactor };
}
