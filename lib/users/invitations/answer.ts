import { currentRequest } from "@/lib/http/current-request";
import { type Result, refuse } from "@/lib/http/refusal";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { findOpenInvitations } from "./find";
import { auditInvitation, takeInvitation } from "./invite";

type Invitee = { id: string; email: string | null };

/** An invitation to another address gets the same refusal as one that does not exist. */
export async function answerInvitation(
  id: string,
  answer: "accepted" | "declined",
  { userId, ip }: { userId: string; ip?: string | null },
): Promise<Result<{ url?: string }>> {
  if (currentRequest()?.sender?.impersonator) return refuse("impersonating");
  const invitee = await db().user.findUnique({ where: { id: userId }, select: { email: true } });
  const to = (await findOpenInvitations(invitee?.email, db(), { id }))[0]?.to;
  if (!to) return refuse("invitation_gone");
  if (answer === "accepted") await to.prepare?.();

  return db().$transaction(async (tx) => {
    // A change of address or a deletion goes wholly before or after this.
    const [user] = await tx.$queryRaw<Invitee[]>`
      SELECT id, email FROM ${table("User")} WHERE id = ${userId} FOR NO KEY UPDATE`;
    await to.lock?.(tx);
    // Of an answer and a withdrawal that race, only one finds it.
    await tx.$executeRaw`SELECT FROM ${table("Invitation")} WHERE id = ${id} FOR UPDATE`;
    const [invitation] = await findOpenInvitations(user?.email, tx, { id });
    if (!user || !invitation) return refuse("invitation_gone");

    const { role, email } = invitation;
    if (answer === "accepted") {
      const given = await to.give(tx, userId, role, ip);
      if (!given.ok) return given;
    }
    await takeInvitation(tx, id);
    await adoptEvents(tx, user);
    await auditInvitation(tx, to, { type: `invitation_${answer}`, userId, ip }, { email, role });
    return { ok: true, url: answer === "accepted" ? to.url?.() : undefined };
  });
}

/** For a user who is being deleted. Those that they sent go with their row. */
export async function forgetInvitee(tx: Transaction, user: Invitee): Promise<void> {
  if (user.email) await tx.invitation.deleteMany({ where: { email: user.email } });
  await adoptEvents(tx, user);
}

/** Events from before the address had a user become that user's, and so lose the address when the user is deleted. */
export async function adoptEvents(tx: Transaction, { id, email }: Invitee): Promise<void> {
  if (!email) return;
  const details = { path: ["email"], equals: email };
  const where = { type: { in: ["invited", "invitation_withdrawn"] }, userId: null, details };
  await tx.auditEvent.updateMany({ where, data: { userId: id } });
}
