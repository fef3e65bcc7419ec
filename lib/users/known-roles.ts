import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { ADMIN } from "@/lib/sessions/claims/roles";

/** The roles that the configuration names. A role is any text, so users may have others. */
export const knownRoles = (): string[] => [
  ...new Set([ADMIN, config().defaultRole, ...config().roles.map(({ role }) => role)]),
];

/** Whether this role is new, and exists in other capitals. `admin` would look like `Admin`, and open nothing. */
export async function isMisspeltRole(role: string): Promise<boolean> {
  const isHeld = async (roles: string[]) =>
    (await db().user.count({ where: { roles: { hasSome: roles } }, take: 1 })) > 0;
  if (knownRoles().includes(role) || (await isHeld([role]))) return false;
  const lower = role.toLowerCase();
  const usualSpellings = [lower, role.toUpperCase(), lower.replace(/^./u, (first) => first.toUpperCase())];
  return knownRoles().some((known) => known.toLowerCase() === lower) || isHeld(usualSpellings);
}
