import { randomUUID } from "node:crypto";
import { type Charge, defineLimit, spendAll } from "@/lib/http/limits/limit";
import { mailboxOf } from "@/lib/http/limits/mailbox";
import { type Result, refuse } from "@/lib/http/refusal";
import { notify } from "@/lib/jobs/events/notify";
import { parseEmailAddress } from "@/lib/mail/address";
import { recipientLocale, userLocale } from "@/lib/mail/recipient-locale";
import { db, type Transaction } from "@/lib/platform/db/client";
import { parseRole } from "@/lib/sessions/claims/roles";
import { type AuditEvent, audit } from "@/lib/users/audit/audit";
import { isProgram } from "@/lib/users/audit/find-events";
import { isMisspeltRole } from "@/lib/users/known-roles";
import { isVoid, SITE, site, type Target } from "./targets";

const DAYS = 7;

const bySender = defineLimit({ name: "invitations-sender", on: "requests", max: 100, minutes: 60 });
const byMailbox = defineLimit({ name: "invitations-mailbox", on: "requests", max: 10, minutes: 60 });

/** The sender's id, or `cli`. */
export type By = { actor: string; ip?: string | null };

/** Invites an address to the site, in place of any earlier invitation. A blank role gives only the default one. */
export async function invite(form: { email: string; role?: string }, by: By): Promise<Result> {
  const email = parseEmailAddress(form.email);
  if (!email) return refuse("invalid_email");
  const role = form.role?.trim() ? parseRole(form.role) : null;
  if (role === undefined) return refuse("invalid_role", { field: "role" });
  if (role && (await isMisspeltRole(role))) return refuse("role_misspelt", { field: "role" });

  const sender = by.actor === "cli" ? null : await db().user.findUnique({ where: { id: by.actor } });
  if (sender ? await isVoid(db(), { target: SITE, role, sender }) : by.actor !== "cli") return refuse("cannot_invite");
  const user = await db().user.findUnique({ where: { email }, select: { id: true, roles: true } });
  if (user && (role === null || user.roles.includes(role))) return refuse("nothing_to_invite_to", { field: "email" });

  const allowed = await spendAll(chargesFor(site, email, by));
  if (!allowed.ok) return allowed;
  await db().$transaction((tx) => saveInvitation(tx, site, { email, role }, by));
  return { ok: true };
}

const senderOf = ({ actor }: By) => (isProgram(actor) ? null : actor);

/** Spend these before `saveInvitation`. No stranger can use up a mailbox's invitations to the site. */
export function chargesFor(to: { key: string }, email: string, by: By): Charge[] {
  return [
    [bySender, senderOf(by)],
    [byMailbox, to.key === SITE ? mailboxOf(email) : `others ${mailboxOf(email)}`],
  ];
}

type Offer = { email: string; role: string | null };

/** Stores an invitation in place of any earlier one, and mails it. The caller has checked that they may. */
export async function saveInvitation(tx: Transaction, to: Target, { email, role }: Offer, by: By): Promise<void> {
  // It gets a new id, so that a page which shows the earlier role cannot accept this one.
  const createdAt = new Date();
  const expiresAt = new Date(createdAt.getTime() + DAYS * 24 * 60 * 60_000);
  const fresh = { id: randomUUID(), role, senderId: senderOf(by), joined: false, createdAt, expiresAt };
  const key = { email, target: to.key };
  await tx.invitation.upsert({ where: { email_target: key }, create: { ...key, ...fresh }, update: fresh });
  await auditInvitation(tx, to, { type: "invited", ...by }, { email, role });

  const values = { role: role ?? "", days: String(DAYS) };
  // All that is known of a newcomer's language is the sender's.
  const sender = fresh.senderId ? await tx.user.findUnique({ where: { id: fresh.senderId } }) : null;
  const options = { locale: await recipientLocale(email, tx, userLocale(sender)), eventId: fresh.id };
  if (to.name) await notify(email, "invitation_to", { ...values, name: to.name }, tx, options);
  else await notify(email, role ? "invitation_with_role" : "invitation", values, tx, options);
}

/** The caller has checked that they may. */
export function withdrawInvitation(which: { id: string } | { email: string }, by: By): Promise<Result> {
  return db().$transaction((tx) => withdrawFrom(tx, site, which, by));
}

export async function withdrawFrom(
  tx: Transaction,
  to: Target,
  which: { id: string } | { email: string },
  by: By,
): Promise<Result> {
  const found = await tx.invitation.findFirst({ where: { ...which, target: to.key } });
  if (!found || !(await takeInvitation(tx, found.id))) return refuse("invitation_gone");
  await auditInvitation(tx, to, { type: "invitation_withdrawn", ...by }, found);
  return { ok: true };
}

/** The event concerns the user who has the address, if there is one. */
export async function auditInvitation(tx: Transaction, to: Target, event: AuditEvent, { email, role }: Offer) {
  const userId = event.userId ?? (await tx.user.findUnique({ where: { email }, select: { id: true } }))?.id;
  const target = to.key === SITE ? undefined : to.key;
  await audit({ ...event, userId, target, details: { email, role, ...to.details } }, tx);
}

/** Deletes it. Of an answer and a withdrawal that race, only one gets true. */
export async function takeInvitation(tx: Transaction, id: string): Promise<boolean> {
  return (await tx.invitation.deleteMany({ where: { id } })).count > 0;
}

/** Call it after taking a role, so that undoing that later does not revive what they had sent. */
export async function dropVoidInvitations(tx: Transaction, senderId: string): Promise<void> {
  // A lock only pauses them.
  const sender = { ...(await tx.user.findUniqueOrThrow({ where: { id: senderId } })), lockedUntil: null };
  for (const { target, role } of await tx.invitation.groupBy({ by: ["target", "role"], where: { senderId } })) {
    if (!(await isVoid(tx, { target, role, sender }))) continue;
    await tx.invitation.deleteMany({ where: { senderId, target, role } });
  }
}
