import { domainOf, parseEmailAddress } from "@/lib/mail/address";
import type { Transaction } from "@/lib/platform/db/client";
import { claimName } from "@/lib/providers/oauth/claim-rules";
import { connectionIdOf, verifiedDomains } from "../sso/connection";

/** The user's own email address, and the one that the organization's provider gives. */
async function addressesOf(tx: Transaction, organizationId: string, userId: string): Promise<string[]> {
  const provider = await connectionIdOf(organizationId, tx);
  const user = await tx.user.findUnique({ where: { id: userId }, select: { email: true } });
  const claims = await tx.accountClaim.findMany({
    where: { name: claimName(provider, "email"), account: { userId, provider } },
  });
  return [user?.email, ...claims.map(({ value }) => value)].flatMap((each) => parseEmailAddress(each) ?? []);
}

/**
 * The entry that decides about a user. It is found by email address and then stays theirs, so that changing the address
 * is no escape. A leaver's address may go to a newcomer, so a new entry replaces a deactivated one only if it has the
 * same `externalId`, or the connection `hasSignedIn` the user. The caller holds the organization's lock.
 */
export async function matchEntry(tx: Transaction, organizationId: string, userId: string, hasSignedIn = false) {
  const domains = await verifiedDomains(organizationId, tx);
  const isVerified = (email: string) => domains.includes(domainOf(email));
  const matched = await tx.scimUser.findUnique({ where: { userId_organizationId: { userId, organizationId } } });
  const own = matched && isVerified(matched.email) ? matched : null;
  if (own?.active) return own;

  const addresses = { in: (await addressesOf(tx, organizationId, userId)).filter(isVerified) };
  const found = await tx.scimUser.findFirst({
    where: { organizationId, OR: [{ email: addresses }, { nameKey: addresses }] },
    orderBy: [{ active: "desc" }, { userId: { sort: "asc", nulls: "first" } }, { createdAt: "desc" }],
  });
  if (!found || found.userId) return own ?? found;
  const isSamePerson = hasSignedIn || (found.externalId !== null && found.externalId === own?.externalId);
  if (own && !(found.active && isSamePerson)) return own;
  await tx.scimUser.updateMany({ where: { organizationId, userId }, data: { userId: null } });
  return tx.scimUser.update({ where: { id: found.id }, data: { userId } });
}
