import { currentRequest } from "@/lib/http/current-request";
import { type Result, refuse } from "@/lib/http/refusal";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { isProgram } from "@/lib/users/audit/find-events";
import { type Membership, membershipInPerson, membershipOf, type Organization } from "./membership";
import { OWNER, type Permission } from "./options";
import { readHeld } from "./standing";

/** A user's id, or `cli` or `system`, which may do all that an owner may. */
export type By = { actor: string; ip?: string | null };

/**
 * Makes an organization's changes run one after the other. Lock the users that a change needs before this, as the
 * deletion of a user does. Undefined if the organization is gone.
 */
export async function lockOrganization(tx: Transaction, id: string): Promise<Organization | undefined> {
  const [organization] = await tx.$queryRaw<Organization[]>`
    SELECT id, slug, name FROM ${table("Organization")} WHERE id = ${id} FOR NO KEY UPDATE`;
  return organization;
}

/** An administrator who impersonates a user changes nothing in their name, whichever guard the caller has used. */
export const isImpersonated = ({ actor }: By) => !isProgram(actor) && Boolean(currentRequest()?.sender?.impersonator);

/** The actor's membership as it is once the organization is locked. Since the guard ran, it may have changed. */
export async function lockAs(
  tx: Transaction,
  organizationId: string,
  { actor }: By,
  permission?: Permission,
): Promise<Result<{ acting: Membership }>> {
  if (isImpersonated({ actor })) return refuse("impersonating");
  await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${actor} FOR KEY SHARE`;
  const organization = await lockOrganization(tx, organizationId);
  if (!organization) return refuse("no_such_organization");
  if (isProgram(actor)) return { ok: true, acting: membershipOf(organization, OWNER) };
  const held = await readHeld(actor, { id: organizationId }, tx);
  if (!held) return refuse("organization_forbidden");
  const acting = membershipInPerson(held);
  const isAllowed = permission ? acting.can(permission) : held.standing === "active";
  return isAllowed ? { ok: true, acting } : refuse("organization_forbidden");
}

/** Runs a change in one transaction, if the actor still has the permission. A refusal rolls nothing back. */
export function changeOrganization<T extends object = object>(
  organizationId: string,
  by: By,
  permission: Permission | undefined,
  change: (tx: Transaction, acting: Membership) => Promise<Result<T>>,
): Promise<Result<T>> {
  return db().$transaction(async (tx) => {
    const locked = await lockAs(tx, organizationId, by, permission);
    return locked.ok ? change(tx, locked.acting) : locked;
  });
}
