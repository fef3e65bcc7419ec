// What the pages can do, for the owner's code. Each loads its code on first use, as the guards do.

import { isFeatureOn } from "@/lib/platform/features";

function lazily<Args extends unknown[], Answer>(load: () => Promise<(...args: Args) => Promise<Answer>>) {
  return async (...args: Args): Promise<Answer> => {
    if (!isFeatureOn("organizations")) throw new Error("Turn on features.organizations in lanyard.config.ts.");
    return (await load())(...args);
  };
}

export const createOrganization = lazily(async () => (await import("./organizations")).createOrganization);
export const renameOrganization = lazily(async () => (await import("./organizations")).renameOrganization);
export const deleteOrganization = lazily(async () => (await import("./organizations")).deleteOrganization);
export const listMembers = lazily(async () => (await import("./members")).listMembers);
export const setMemberRole = lazily(async () => (await import("./members")).setMemberRole);
export const removeMember = lazily(async () => (await import("./members")).removeMember);
export const handOverOrganization = lazily(async () => (await import("./members")).handOver);
export const restoreMember = lazily(async () => (await import("./sso/suspension")).liftSuspension);
export const inviteMember = lazily(async () => (await import("./invitations")).inviteMember);
export const withdrawMemberInvitation = lazily(async () => (await import("./invitations")).withdrawMemberInvitation);
export const listMemberInvitations = lazily(async () => (await import("./invitations")).listMemberInvitations);
export const listUserInvitations = lazily(async () => (await import("./invitations")).listUserInvitations);
export const acceptInvitation = lazily(async () => (await import("./invitations")).acceptInvitation);
export const declineInvitation = lazily(async () => (await import("./invitations")).declineInvitation);
export const limitsOf = lazily(async () => (await import("./plans")).limitsOf);
export const offersOf = lazily(async () => (await import("./plans")).offersOf);
