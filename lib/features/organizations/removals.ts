// An organization remembers who left or was removed, so that single sign-on does not bring them back.

import { createHmac } from "node:crypto";
import { encryptedColumn } from "@/lib/platform/crypto/encrypted-column";
import { randomToken } from "@/lib/platform/crypto/random";
import type { Transaction } from "@/lib/platform/db/client";
import { claimName } from "@/lib/providers/oauth/claim-rules";

/** Stored and not derived, so that the hashes outlast a change of AUTH_TOKEN_KEYS. */
export const removalKey = encryptedColumn({ table: "Organization", column: "removalKey", id: "id" });

export async function rememberRemoval(tx: Transaction, organizationId: string, userId: string): Promise<void> {
  await tx.organization.updateMany({
    where: { id: organizationId, removalKey: null },
    data: { removalKey: removalKey.encrypt(randomToken(), organizationId) },
  });
  const hashes = await hashesOf(tx, organizationId, userId);
  await tx.removedMember.upsert({
    where: { organizationId_userId: { organizationId, userId } },
    create: { organizationId, userId, hashes },
    update: { hashes },
  });
}

/** For a user who is about to be deleted. A removal that was taken from the audit log has only their id. */
export async function completeRemovals(tx: Transaction, userId: string): Promise<void> {
  const where = { userId, hashes: { isEmpty: true } };
  for (const { organizationId } of await tx.removedMember.findMany({ where }))
    await rememberRemoval(tx, organizationId, userId);
}

export async function wasRemoved(tx: Transaction, organizationId: string, userId: string): Promise<boolean> {
  return (await tx.removedMember.count({ where: await removalsOf(tx, organizationId, userId) })) > 0;
}

export async function forgetRemoval(tx: Transaction, organizationId: string, userId: string): Promise<void> {
  await tx.removedMember.deleteMany({ where: await removalsOf(tx, organizationId, userId) });
}

async function removalsOf(tx: Transaction, organizationId: string, userId: string) {
  return { organizationId, OR: [{ userId }, { hashes: { hasSome: await hashesOf(tx, organizationId, userId) } }] };
}

/** Of the user's email address, and of the email address and the subject that the organization's provider gives. */
async function hashesOf(tx: Transaction, id: string, userId: string): Promise<string[]> {
  const organization = await tx.organization.findUniqueOrThrow({ where: { id }, include: { connection: true } });
  if (!organization.removalKey) return [];
  const provider = organization.connection?.id ?? "";
  const claims = { where: { name: claimName(provider, "email") } };
  const { email, accounts } = await tx.user.findUniqueOrThrow({
    where: { id: userId },
    select: { email: true, accounts: { where: { provider }, include: { claims } } },
  });

  const addresses = [email, ...accounts.flatMap((account) => account.claims.map(({ value }) => value))];
  const names = [
    ...addresses.flatMap((address) => (typeof address === "string" ? address.toLowerCase() : [])),
    ...accounts.map(({ issuer, providerAccountId }) => `${issuer} ${providerAccountId}`),
  ];
  const key = removalKey.decrypt(organization.removalKey, id);
  return [...new Set(names)].map((name) => createHmac("sha256", key).update(name).digest("base64url"));
}
