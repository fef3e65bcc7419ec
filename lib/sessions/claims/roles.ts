export const ADMIN = "Admin";

/** The name of a role as an administrator typed it, or undefined if no role can have that name. */
export function parseRole(typed: string): string | undefined {
  const role = typed.trim();
  return /^[\p{L}\p{N} .:_-]{1,50}$/u.test(role) ? role : undefined;
}
