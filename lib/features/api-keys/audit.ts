import { auditOrganization, type Organization } from "@/lib/features/organizations/public";
import type { Transaction } from "@/lib/platform/db/client";
import { type AuditEvent, audit } from "@/lib/users/audit/audit";

/** What happens to an organization's key is in that organization's log too. */
export function auditKey(tx: Transaction, event: AuditEvent, organization?: Organization): Promise<void> {
  return organization ? auditOrganization(organization, event, tx) : audit(event, tx);
}
