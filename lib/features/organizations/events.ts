import type { EventUser } from "@/lib/jobs/events/types";
import { isProgram } from "@/lib/users/audit/find-events";
import type { Organization } from "./membership";
import type { OrganizationRole } from "./options";
import type { SuspensionReason } from "./standing";

export type LeavingReason = "left" | "removed" | "user_deleted" | "merged";

// `user` is the member in a member's event, the first owner in `organizationCreated`, and else whoever acted.
declare module "@/lib/jobs/events/types" {
  interface Events {
    organizationCreated: { organization: Organization };
    organizationRenamed: { organization: Organization; previousName: string };
    /** Its members get no `memberRemoved`. */
    organizationDeleted: { organization: Organization };
    memberAdded: { organization: Organization; role: OrganizationRole };
    memberRoleChanged: { organization: Organization; role: OrganizationRole; previousRole: OrganizationRole };
    memberSuspended: { organization: Organization; role: OrganizationRole; reason: SuspensionReason };
    memberRestored: { organization: Organization; role: OrganizationRole };
    memberRemoved: { organization: Organization; role: OrganizationRole; reason: LeavingReason };
  }
}

/** A command is no user, so its events have one with the id `cli` and nothing else. */
export function eventUser(actor: string): EventUser | string {
  return isProgram(actor) ? { id: actor, name: null, email: null, image: null, roles: [] } : actor;
}
