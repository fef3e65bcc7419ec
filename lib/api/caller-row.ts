import { anyOf, gather, readAndNote } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import { type AccountWithClaims, providerClaims, type SignedInWith } from "@/lib/sessions/claims/accounts";
import { type Claim, freshValues, rolesOf } from "@/lib/sessions/claims/claims";
import { type SessionKey, sessionKeys } from "@/lib/sessions/feature-keys";
import { type FactorHolder, lacksSecondFactor, type ThroughProvider } from "@/lib/sessions/second-factor-rule";
import { userColumns } from "@/lib/sessions/session-row";
import type { SessionUser } from "@/lib/sessions/shape";
import type { BearerToken } from "./bearer-token";
import type { Caller, Identified } from "./caller";

type Source = Pick<BearerToken, "select" | "usedTable">;

type UserRow = Omit<FactorHolder, "accounts"> & {
  hash: string;
  user: SessionUser;
  accounts: (AccountWithClaims & ThroughProvider)[] | null;
  own: Claim[] | null;
  ofFeatures?: Identified["ofFeatures"];
};

// It writes only `lastUsedAt`, and waits for no lock. So it can neither undo a revocation nor be held up by one.
const noteUse = (name: string) => `, noted AS (
    UPDATE ${table(name)} SET "lastUsedAt" = now()
    WHERE id = ANY (ARRAY(
      SELECT id FROM ${table(name)}
      WHERE id = ANY (ARRAY(SELECT id FROM found)) AND ("lastUsedAt" IS NULL OR "lastUsedAt" < now() - interval '1 minute')
      FOR NO KEY UPDATE SKIP LOCKED
    ))
  )`;

const statement = ({ select, usedTable }: Source, keys: SessionKey[], mayWrite: boolean) => `
  WITH found AS (${select(anyOf("$1"))})${usedTable && mayWrite ? noteUse(usedTable) : ""}
  SELECT found.*,
    json_build_object('id', u.id, 'name', u.name, 'email', u.email, 'image', u.image, 'roles', u.roles) AS "user",
    ${userColumns(keys)}
  FROM found JOIN ${table("User")} u ON u.id = found."userId"
  WHERE (u."lockedUntil" IS NULL OR u."lockedUntil" <= now())
    AND (u."accessRevokedAt" IS NULL OR u."accessRevokedAt" < found."createdAt")`;

const readers = new Map<Source, (hash: string) => Promise<UserRow[]>>();

/** Nothing is found for a user who is locked, or who lacks a second factor that is required of them. */
export async function findCallerRow<Found>(source: Source, hash: string): Promise<(Found & UserRow) | undefined> {
  const read =
    readers.get(source) ??
    gather(async (hashes) => {
      const keys = await sessionKeys();
      return readAndNote<UserRow>((mayWrite) => statement(source, keys, mayWrite), [hashes]);
    });
  readers.set(source, read);
  const row = (await read(hash)).find((each) => each.hash === hash);
  return row && !lacksSecondFactor(row, userOfRow(row).user.roles) ? (row as Found & UserRow) : undefined;
}

export function userOfRow({ user, accounts, own }: UserRow, signIn?: SignedInWith): Pick<Caller, "user" | "claims"> {
  const claims = freshValues([...providerClaims(accounts ?? [], signIn), ...(own ?? [])]);
  return { user: { ...user, roles: rolesOf(user.roles ?? [], claims) }, claims };
}
