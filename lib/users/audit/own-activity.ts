import type { AuditEvent } from "#prisma-client";
import { findEvents } from "./find-events";

export type Activity = ReturnType<typeof toActivity>;

/** A user's own view of the audit log, newest first. */
export async function listActivity(userId: string, take?: number, before?: bigint) {
  const { events } = await findEvents({ userId, before, limit: take });
  return events.map(toActivity);
}

// Where an administrator acted, the IP address is theirs, and so is what they noted.
function toActivity({ id, at, type, userId, actor, method, ip, details }: AuditEvent) {
  const byUser = actor === userId;
  return { id: String(id), at, type, method, byUser, ip: byUser ? ip : null, details: byUser ? details : null };
}
