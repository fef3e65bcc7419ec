// What else must change with a member or an organization. Each runs in the change's transaction, under its lock.

import type { Transaction } from "@/lib/platform/db/client";
import { dropVoidInvitations } from "@/lib/users/invitations/invite";
import { targetOf } from "./audit";
import { warnOfTokens } from "./directory-tokens";
import { deleteGrants, stopGrantsOf } from "./grants/end";
import type { Organization } from "./membership";
import { deleteAccountsOfOrganization } from "./sso/accounts";

/** They left or were removed, or their user is about to be deleted. Their Member row is gone by now. */
export async function afterLeaving(tx: Transaction, organization: Organization, userId: string): Promise<void> {
  await tx.invitation.deleteMany({ where: { senderId: userId, target: targetOf(organization) } });
  await stopGrantsOf(tx, organization.id, userId);
  await warnOfTokens(tx, organization, userId);
}

export async function afterRoleChange(tx: Transaction, organization: Organization, userId: string): Promise<void> {
  // It is now the role that they keep when they leave a group.
  await tx.member.updateMany({ where: { organizationId: organization.id, userId }, data: { givenRole: null } });
  await dropVoidInvitations(tx, userId);
  await warnOfTokens(tx, organization, userId);
}

/** The rows that refer to the organization still exist. `afterLeaving` does not run for its members. */
export async function beforeDeletion(tx: Transaction, organization: Organization): Promise<void> {
  await tx.invitation.deleteMany({ where: { target: targetOf(organization) } });
  await deleteGrants(tx, { organizationId: organization.id });
  await deleteAccountsOfOrganization(tx, organization.id);
}
