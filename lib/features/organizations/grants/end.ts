import type { Revocation, SharedGrant } from "#prisma-client";
import { type Result, refuse } from "@/lib/http/refusal";
import { afterCommit } from "@/lib/platform/db/after-commit";
import type { Transaction } from "@/lib/platform/db/client";
import { hasGrant } from "@/lib/tokens/accounts/grant";
import { revokeNow, saveRevocation } from "@/lib/tokens/revoke";
import { auditOrganization } from "../audit";
import { type By, changeOrganization } from "../change";
import { askToReconnect, grantStore } from "./store";

/** It takes the grant's id, so that a stale tab cannot remove one that was connected since. */
export function disconnect(organizationId: string, id: string, by: By): Promise<Result> {
  return changeOrganization(organizationId, by, "grants:manage", async (tx, { organization }) => {
    const [grant] = await deleteGrants(tx, { organizationId, id });
    if (!grant) return refuse("grant_gone");
    await auditOrganization(organization, { type: "shared_grant_disconnected", method: grant.provider, ...by }, tx);
    return { ok: true };
  });
}

export async function deleteGrants(
  tx: Transaction,
  where: { organizationId: string; id?: string; provider?: string },
): Promise<SharedGrant[]> {
  const grants = await tx.sharedGrant.findMany({ where });
  await revokeAfterCommit(tx, grants);
  await tx.sharedGrant.deleteMany({ where });
  return grants;
}

/** Stops the tokens that act as someone who is no member any more. Null stands for a user who has been deleted. */
export async function stopGrantsOf(tx: Transaction, organizationId: string, userId: string | null): Promise<void> {
  const where = { organizationId, userId, isBot: false, ...hasGrant };
  // The new generation and `revokedAt` keep a refresh that is under way from bringing a grant back.
  const now = new Date();
  const grants = await tx.sharedGrant.updateManyAndReturn({
    where,
    data: { generation: { increment: 1 }, revokedAt: now, deadAt: now, keepAliveAt: null },
  });
  await revokeAfterCommit(tx, grants);
  await tx.sharedGrant.updateMany({
    where,
    data: { access_token: null, refresh_token: null, label: "", providerAccountId: "" },
  });
  for (const grant of grants) await askToReconnect(tx, grant, "left");
}

async function revokeAfterCommit(tx: Transaction, grants: SharedGrant[]): Promise<void> {
  const revocations: Revocation[] = [];
  for (const grant of grants) revocations.push(...(await saveRevocation(tx, grant, grantStore)));
  await afterCommit(tx, () => revokeNow(revocations));
}
