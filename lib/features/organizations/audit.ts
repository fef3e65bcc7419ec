import type { Transaction } from "@/lib/platform/db/client";
import { type AuditEvent, audit } from "@/lib/users/audit/audit";
import type { Organization } from "./membership";

/** How invitations and audit events name an organization. */
export const targetOf = ({ id }: { id: string }) => `organizations:${id}`;

/**
 * Writes to the organization's audit log, which is a part of the site's. Its administrators read the `details`. Give
 * the event's type a text under `events`. For a whole sentence, add one under `auditLog.sentences`, or under
 * `auditLog.sentencesByActor` for when someone else acts on the user.
 */
export function auditOrganization(organization: Organization, event: AuditEvent, tx?: Transaction): Promise<void> {
  const details = { ...event.details, organization: organization.slug };
  return audit({ ...event, target: targetOf(organization), details }, tx);
}
