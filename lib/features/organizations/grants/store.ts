import type { SharedGrant } from "#prisma-client";
import { notify } from "@/lib/jobs/events/notify";
import { encryptedColumn } from "@/lib/platform/crypto/encrypted-column";
import type { Transaction } from "@/lib/platform/db/client";
import { providerName } from "@/lib/providers/registry";
import type { DeathReason, GrantStore } from "@/lib/tokens/store";
import { auditOrganization } from "../audit";
import { findOrganization } from "../membership";
import { rolesWith } from "../roles";
import { providerFor } from "./offers";

const MAX_MAILS = 20;

export const grantStore: GrantStore<SharedGrant> = {
  table: "SharedGrant",
  providerFor,
  async died(tx, _provider, grant, reason) {
    if (!grant.deadAt) await askToReconnect(tx, grant, reason);
  },
};

export const grantColumns = ["access_token", "refresh_token"].map((column) =>
  encryptedColumn({ table: "SharedGrant", column, id: "id" }),
);

/** Logs that a grant has stopped, and mails those who can mend it. */
export async function askToReconnect(tx: Transaction, grant: SharedGrant, reason: DeathReason | "left"): Promise<void> {
  const { organizationId, provider } = grant;
  const organization = await findOrganization({ id: organizationId }, tx);
  if (!organization) return;
  const event = { type: "shared_grant_stopped", actor: "system", method: provider, details: { reason } } as const;
  await auditOrganization(organization, event, tx);

  const administrators = await tx.member.findMany({
    where: {
      organizationId,
      role: { in: rolesWith("grants:manage") },
      suspendedFor: null,
      user: { email: { not: null } },
    },
    select: { user: { select: { email: true } } },
    orderBy: { createdAt: "asc" },
    take: MAX_MAILS,
  });
  const values = { provider: providerName(provider), name: organization.name };
  const kind = reason === "left" ? "shared_grant_left" : "shared_grant_dead";
  for (const { user } of administrators) await notify(user.email, kind, values, tx);
}
