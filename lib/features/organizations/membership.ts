import { db, type Transaction } from "@/lib/platform/db/client";
import type { OrganizationRole, Permission } from "./options";
import { can } from "./roles";

export type Organization = { id: string; slug: string; name: string };

export type Membership = {
  organization: Organization;
  role: OrganizationRole;
  can(permission: Permission): boolean;
};

export const ORGANIZATION = { id: true, slug: true, name: true } as const;

export const organizationUrl = (slug: string, path = "") => `/orgs/${encodeURIComponent(slug)}${path}`;

export function membershipOf({ id, slug, name }: Organization, role: string): Membership {
  return { organization: { id, slug, name }, role: role as OrganizationRole, can: (wanted) => can(role, wanted) };
}

export function findOrganization(which: { id: string } | { slug: string }, tx: Transaction = db()) {
  return tx.organization.findUnique({ where: which, select: ORGANIZATION });
}

/** For code that has no session, such as a job. It knows nothing of how the user signed in. */
export async function findMembership(
  userId: string,
  which: { id: string } | { slug: string },
  tx: Transaction = db(),
): Promise<Membership | null> {
  // Prisma would take a missing value for "any".
  if (!userId || !("id" in which ? which.id : which.slug)) return null;
  const found = await tx.member.findFirst({
    where: { userId, organization: "id" in which ? { id: which.id } : { slug: which.slug } },
    select: { role: true, organization: { select: ORGANIZATION } },
  });
  return found && membershipOf(found.organization, found.role);
}
