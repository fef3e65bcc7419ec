import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl } from "@/lib/http/refusal";
import { db, type Transaction } from "@/lib/platform/db/client";
import type { NoticeCode } from "@/lib/texts";
import { type Organization, type OrganizationRole, organizationOptions, type Permission } from "./options";
import { can } from "./roles";
import type { Held } from "./standing";

export type { Organization };

export type Membership = {
  organization: Organization;
  role: OrganizationRole;
  can(permission: Permission): boolean;
};

export const ORGANIZATION = { id: true, slug: true, name: true } as const;

export const organizationUrl = (slug: string, path = "") => lanyardPath(`/orgs/${encodeURIComponent(slug)}${path}`);

/** Where creating, joining and switching end. Only Lanyard's own page is sure to show a notice. */
export function organizationHome({ id, slug, name }: Organization, notice?: NoticeCode): string {
  const { home } = organizationOptions();
  if (home) return home({ id, slug, name });
  return notice ? noticeUrl(organizationUrl(slug), notice) : organizationUrl(slug);
}

export function membershipOf({ id, slug, name }: Organization, role: string): Membership {
  return { organization: { id, slug, name }, role: role as OrganizationRole, can: (wanted) => can(role, wanted) };
}

/** What a member may do in person. Unless they are active, that is at most to mend the connection. */
export function membershipInPerson(held: Held): Membership {
  const membership = membershipOf(held, held.role);
  if (held.standing === "active") return membership;
  return { ...membership, can: (wanted) => held.mayMend && wanted === "sso:manage" };
}

export function findOrganization(which: { id: string } | { slug: string }, tx: Transaction = db()) {
  return tx.organization.findUnique({ where: which, select: ORGANIZATION });
}
