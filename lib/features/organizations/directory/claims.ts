// An entry's attributes and groups are claims of the user's account at the connection, which only they can have linked.

import { isDeepStrictEqual } from "node:util";
import type { ScimUser } from "#prisma-client";
import { FOREVER } from "@/lib/http/limits/streak";
import type { JsonObject } from "@/lib/platform/config/types";
import type { Transaction } from "@/lib/platform/db/client";
import { claim, claimName, valueAt } from "@/lib/providers/oauth/claim-rules";
import { emitClaimsChanged } from "@/lib/sessions/claims/stored";
import { lockAccount } from "@/lib/tokens/accounts/grant";
import { connectionIdOf } from "../sso/connection";

const rules = [
  claim("name", "displayName"),
  claim("given_name", "name.givenName"),
  claim("family_name", "name.familyName"),
  claim("title"),
  claim("user_type", "userType"),
  claim("employee_number", "employeeNumber"),
  claim("cost_center", "costCenter"),
  claim("organization"),
  claim("division"),
  claim("department"),
  claim("manager", "manager.value"),
];

/** Many directories send no groups, so the provider's own claim holds until the user has been in one. */
async function claimsOf(tx: Transaction, entry: ScimUser, hadGroups: boolean): Promise<JsonObject> {
  const attributes = entry.active ? (entry.attributes as JsonObject) : {};
  const claims: JsonObject = {};
  for (const { name, path } of rules) {
    const value = valueAt(attributes, path);
    if (value !== undefined) claims[name] = value;
  }
  const where = { members: { some: { entryId: entry.id } } };
  const groups = entry.active ? await tx.scimGroup.findMany({ where, orderBy: { nameKey: "asc" } }) : [];
  if (groups.length === 0 && !hadGroups) return claims;
  return {
    ...claims,
    groups: groups.map(({ displayName }) => displayName),
    group_ids: groups.flatMap(({ externalId }) => externalId ?? []),
  };
}

/**
 * Nothing else would end them, since SAML gives no grant that could be refused. The email address stays, because it finds
 * the entry, and the next sign-in brings the rest back.
 */
async function dropProvidersClaims(tx: Transaction, accountId: string, provider: string): Promise<JsonObject> {
  const where = { accountId, byDirectory: false, mode: "sync", name: { not: claimName(provider, "email") } } as const;
  const dropped = await tx.accountClaim.findMany({ where, select: { name: true } });
  await tx.accountClaim.deleteMany({ where });
  return Object.fromEntries(dropped.map(({ name }) => [name, null]));
}

/** With no entry, the directory's claims go. */
export async function saveDirectoryClaims(
  tx: Transaction,
  organizationId: string,
  userId: string,
  entry: ScimUser | null,
): Promise<void> {
  const provider = await connectionIdOf(organizationId, tx);
  for (const { id: accountId } of await tx.account.findMany({ where: { userId, provider }, select: { id: true } })) {
    const account = await lockAccount(tx, accountId);
    if (!account) continue;
    const stored = await tx.accountClaim.findMany({ where: { accountId, byDirectory: true } });
    const before = new Map(stored.map(({ name, value }) => [name, value]));
    const claims = entry ? await claimsOf(tx, entry, before.has(claimName(provider, "groups"))) : {};
    const after = new Map(Object.entries(claims).map(([name, value]) => [claimName(provider, name), value]));

    const changed = entry && !entry.active ? await dropProvidersClaims(tx, accountId, provider) : {};
    for (const name of new Set([...before.keys(), ...after.keys()])) {
      const value = after.get(name) ?? null;
      if (isDeepStrictEqual(value, before.get(name))) continue;
      changed[name] = value;
      await tx.accountClaim.deleteMany({ where: { accountId, name } });
      if (value === null) continue;
      // A directory sends every change, so what it has said does not age.
      await tx.accountClaim.create({
        data: { accountId, name, value, mode: "sync", source: "id_token", byDirectory: true, readAt: FOREVER },
      });
    }
    await emitClaimsChanged(tx, account, changed);
  }
}
