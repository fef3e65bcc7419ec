import { refundAll, spendAll } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import { parseEmailAddress } from "@/lib/mail/address";
import { afterCommit } from "@/lib/platform/db/after-commit";
import { db } from "@/lib/platform/db/client";
import { answerInvitation } from "@/lib/users/invitations/answer";
import { findOpenInvitations, listInvitations, unexpired } from "@/lib/users/invitations/find";
import { chargesFor, saveInvitation, withdrawFrom } from "@/lib/users/invitations/invite";
import { targetOf } from "./audit";
import { type By, changeOrganization, lockAs } from "./change";
import { askBeforeInviting } from "./hooks";
import { invitationTarget } from "./invitation-target";
import { findMemberByEmail } from "./members";
import { findOrganization } from "./membership";
import { type OrganizationRole, OWNER } from "./options";
import { checkSeat, limitsOf, reportFull } from "./plans";
import { findRole, isAbove, listRoles, type RoleName } from "./roles";

/** It takes the place of an earlier invitation, and answers the same whether or not the address has a user. */
export async function inviteMember(id: string, form: { email: string; role?: RoleName }, by: By): Promise<Result> {
  const email = parseEmailAddress(form.email);
  if (!email) return refuse("invalid_email", { field: "email" });
  const role = form.role === undefined ? listRoles().findLast((each) => each !== OWNER) : findRole(form.role);
  if (!role) return refuse("no_such_role", { field: "role" });
  // Only one who may invite gets to ask the owner's code, or to use up the mailbox's invitations.
  const permitted = await lockAs(db(), id, by, "members:manage");
  if (!permitted.ok) return permitted;
  const { organization } = permitted.acting;
  const welcome = await askBeforeInviting({ organization, email, role }, by.actor);
  if (!welcome.ok) return welcome;
  const limits = await limitsOf(organization);

  const target = targetOf({ id });
  const charges = chargesFor({ key: target }, email, by);
  const allowed = await spendAll(charges);
  if (!allowed.ok) return allowed;

  const invited = await changeOrganization(id, by, "members:manage", async (tx, acting) => {
    if (isAbove(role, acting.role)) return refuse("role_above_own", { field: "role" });
    if (await findMemberByEmail(tx, id, email)) return refuse("already_member", { field: "email" });
    const earlier = await tx.invitation.findFirst({ where: { target, email, ...unexpired() } });
    if (earlier?.role && isAbove(earlier.role, acting.role)) return refuse("invitation_above_own", { field: "email" });
    const others = await tx.invitation.count({ where: { target, email: { not: email }, ...unexpired() } });
    if (others >= limits.invitations) return refuse("too_many_invitations");
    const seat = await checkSeat(tx, id, limits, email);
    if (seat.ok) await saveInvitation(tx, invitationTarget(acting.organization), { email, role }, by);
    else if (acting.role !== OWNER) await afterCommit(tx, () => reportFull(organization));
    return seat;
  });
  if (!invited.ok) await refundAll(charges);
  return invited;
}

export function withdrawMemberInvitation(
  id: string,
  given: { id: string } | { email: string },
  by: By,
): Promise<Result> {
  // To Prisma, a value that is missing would match any invitation.
  const which = "email" in given ? { email: parseEmailAddress(given.email) ?? "" } : { id: given.id ?? "" };
  return changeOrganization(id, by, "members:manage", async (tx, acting) => {
    const found = await tx.invitation.findFirst({ where: { ...which, target: targetOf({ id }) } });
    if (found?.role && isAbove(found.role, acting.role)) return refuse("invitation_above_own");
    return withdrawFrom(tx, invitationTarget(acting.organization), which, by);
  });
}

/** One page of its open invitations, in the order of their email addresses. `next` is the `after` of the following page. */
export async function listMemberInvitations(id: string, page: { after?: string; limit?: number } = {}) {
  const organization = await findOrganization({ id });
  if (!organization) return { invitations: [], next: undefined };
  return listInvitations({ ...page, to: invitationTarget(organization) });
}

/** The invitations to organizations that this user can accept, newest first. */
export async function listUserInvitations(userId: string) {
  const user = await db().user.findUnique({ where: { id: userId }, select: { email: true } });
  const prefix = targetOf({ id: "" });
  const open = await findOpenInvitations(user?.email, db(), { target: { startsWith: prefix } });
  const listed = [];
  for (const { id, target, role, expiresAt } of open) {
    const organization = await findOrganization({ id: target.slice(prefix.length) });
    if (organization) listed.push({ id, organization, role: role as OrganizationRole, expiresAt });
  }
  return listed;
}

/** `actor` is the user who is invited. */
export const acceptInvitation = (id: string, { actor, ip }: By): Promise<Result> =>
  answerInvitation(id, "accepted", { userId: actor, ip });

export const declineInvitation = (id: string, { actor, ip }: By): Promise<Result> =>
  answerInvitation(id, "declined", { userId: actor, ip });
