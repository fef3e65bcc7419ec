// A directory's token is the organization's, and works on when its creator goes. They may have kept a copy, though.

import { absoluteUrl } from "@/lib/http/urls";
import { afterCommit } from "@/lib/platform/db/after-commit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { type Organization, organizationUrl } from "./membership";
import { notifyOwners } from "./notify-owners";
import { rolesWith } from "./roles";

/** The tokens whose creator may no longer manage the directory. */
export async function findExposedTokens(tx: Transaction, where: { organizationId: string; createdBy?: string }) {
  const tokens = await tx.scimToken.findMany({ where, orderBy: { createdAt: "asc" } });
  if (tokens.length === 0) return [];
  const managers = await tx.member.findMany({
    where: {
      organizationId: where.organizationId,
      userId: { in: tokens.map(({ createdBy }) => createdBy) },
      suspendedFor: null,
      role: { in: rolesWith("sso:manage") },
    },
  });
  return tokens.filter(({ createdBy }) => !managers.some(({ userId }) => userId === createdBy));
}

/** After a member has gone, been suspended or got another role. */
export async function warnOfTokens(tx: Transaction, { id, slug, name }: Organization, userId: string): Promise<void> {
  const exposed = await findExposedTokens(tx, { organizationId: id, createdBy: userId });
  if (exposed.length === 0) return;
  const tokens = exposed.map(({ ending }) => `lys_…${ending}`).join(", ");
  const url = absoluteUrl(organizationUrl(slug, "/directory"));
  // By then, the last owner has a successor.
  await afterCommit(tx, () => notifyOwners(db(), id, "directory_token_exposed", { name, tokens, url }));
}
