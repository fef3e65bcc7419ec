import type { Invitation, Prisma, User } from "#prisma-client";
import { findFailures } from "@/lib/jobs/events/failures";
import { db, type Transaction } from "@/lib/platform/db/client";
import { queryPrepared } from "@/lib/platform/db/prepared";
import { table } from "@/lib/platform/db/table";
import { findTarget, isVoid, site, type Target } from "./targets";

export const unexpired = () => ({ expiresAt: { gt: new Date() } });

/** Strangers can invite an address, and each invitation costs queries. */
const MOST_SHOWN = 100;

/** The invitations that the holder of a proven address can accept, newest first. `to` is what each invites to. */
export async function findOpenInvitations(
  email: string | null | undefined,
  tx: Transaction = db(),
  among: Prisma.InvitationWhereInput = {},
) {
  if (!email) return [];
  const found = await tx.invitation.findMany({
    where: { ...among, email, ...unexpired() },
    include: { sender: true },
    orderBy: { createdAt: "desc" },
    take: MOST_SHOWN,
  });
  const open: (Invitation & { sender: User | null; to: Target })[] = [];
  for (const each of found) {
    const to = await findTarget(tx, each.target);
    if (to && !(await isVoid(tx, { ...each, target: to }))) open.push({ ...each, to });
  }
  return open;
}

/** Nearly every sign-in asks, and nearly nobody has one, so that case is one prepared statement. */
export async function hasOpenInvitation(email: string | null): Promise<boolean> {
  const rows = await queryPrepared(`SELECT 1 FROM ${table("Invitation")} WHERE email = $1 LIMIT 1`, [email]);
  return rows.length > 0 && (await findOpenInvitations(email)).length > 0;
}

/** For administrators: one page of a target's invitations in the order of their addresses, void ones included. */
export async function listInvitations({ to = site, after = "", limit = 50 } = {}) {
  const found = await db().invitation.findMany({
    where: { target: to.key, email: { gt: after }, ...unexpired() },
    include: { sender: true },
    orderBy: { email: "asc" },
    take: limit + 1,
  });
  const failures = await findFailures(found.map(({ id }) => id));
  // Most have the same few senders and roles.
  const answers = new Map<string, boolean>();
  const invitations = [];
  for (const { id, email, role, sender, expiresAt } of found.slice(0, limit)) {
    const question = `${sender?.id} ${role}`;
    const answer = answers.get(question) ?? (await isVoid(db(), { target: to, role, sender }));
    answers.set(question, answer);
    const from = sender && { id: sender.id, name: sender.name, email: sender.email };
    invitations.push({ id, email, role, sender: from, expiresAt, isVoid: answer, mailError: failures.get(id) });
  }
  return { invitations, next: found.length > limit ? invitations.at(-1)?.email : undefined };
}
