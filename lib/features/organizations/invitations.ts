import { refundAll, spendAll } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import { parseEmailAddress } from "@/lib/mail/address";
import { unexpired } from "@/lib/users/invitations/find";
import { chargesFor, saveInvitation, withdrawFrom } from "@/lib/users/invitations/invite";
import { targetOf } from "./audit";
import { type By, changeOrganization } from "./change";
import { invitationTarget } from "./invitation-target";
import { checkRoomInOrganization } from "./member-rows";
import { findMemberByEmail } from "./members";
import { organizationOptions } from "./options";
import { findRole, isAbove } from "./roles";

/** It takes the place of an earlier invitation, and answers the same whether or not the address has a user. */
export async function inviteMember(id: string, form: { email: string; role: string }, by: By): Promise<Result> {
  const email = parseEmailAddress(form.email);
  if (!email) return refuse("invalid_email", { field: "email" });
  const role = findRole(form.role);
  if (!role) return refuse("no_such_role", { field: "role" });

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
    if (others >= organizationOptions().limits.invitations) return refuse("too_many_invitations");
    const room = await checkRoomInOrganization(tx, id);
    if (room.ok) await saveInvitation(tx, invitationTarget(acting.organization), { email, role }, by);
    return room;
  });
  if (!invited.ok) await refundAll(charges);
  return invited;
}

export function withdrawMemberInvitation(id: string, which: { id: string } | { email: string }, by: By) {
  return changeOrganization(id, by, "members:manage", async (tx, acting) => {
    const found = await tx.invitation.findFirst({ where: { ...which, target: targetOf({ id }) } });
    if (found?.role && isAbove(found.role, acting.role)) return refuse("invitation_above_own");
    return withdrawFrom(tx, invitationTarget(acting.organization), which, by);
  });
}
