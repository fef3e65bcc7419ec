import { messages, type Translator } from "@/lib/texts";
import { BUILT_IN_PERMISSIONS, type OrganizationRole, OWNER, organizationOptions, type Permission } from "./options";

/** Any text, such as a form's. One that is no role is refused. */
export type RoleName = OrganizationRole | (string & {});

/** The highest comes first. */
export const listRoles = (): OrganizationRole[] => organizationOptions().roles;

/** The role that is spelled exactly so, if there is one. */
export const findRole = (text: string | null) => listRoles().find((role) => role === text);

/** 0 is the owner's. A role that the configuration has dropped ranks below all others, and has no permission. */
export function rankOf(role: string): number {
  const roles: string[] = listRoles();
  return roles.includes(role) ? roles.indexOf(role) : roles.length;
}

export const isAbove = (role: string, other: string) => rankOf(role) < rankOf(other);

/** The roles that have a permission. It throws for one that is not configured, which is a typo in the code. */
export function rolesWith(permission: Permission): OrganizationRole[] {
  const { roles, permissions } = organizationOptions();
  const lowest: Partial<Record<string, string | null>> = { ...BUILT_IN_PERMISSIONS, ...permissions };
  if (!Object.hasOwn(lowest, permission)) {
    throw new Error(`"${permission}" is not among features.organizations.permissions in lanyard.config.ts.`);
  }
  if (lowest[permission] === null) return roles;
  // Without an `admin` role, what would be an admin's is the owner's.
  const last = roles.indexOf(lowest[permission] as OrganizationRole);
  return last < 0 ? [OWNER] : roles.slice(0, last + 1);
}

export const can = (role: string, permission: Permission) => rolesWith(permission).some((each) => each === role);

/** The lowest role, unless even that can bring in others. */
export const isPlainRole = (role: string) => role === listRoles().at(-1) && !can(role, "members:manage");

/** Whether a member may give this role, or take it away. */
export const mayGive = (own: string, role: string) => can(own, "members:manage") && !isAbove(role, own);

/** Its text under `organizations.roles`, or its own name. */
export function roleName(role: string, t: Translator): string {
  return Object.hasOwn(messages.organizations.roles, role) ? t(`organizations.roles.${role as "owner"}`) : role;
}
