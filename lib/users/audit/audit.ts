import { currentRequest } from "@/lib/http/current-request";
import type { JsonObject } from "@/lib/platform/config/types";
import { afterCommit } from "@/lib/platform/db/after-commit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { providerLabel } from "@/lib/platform/features";
import { log } from "@/lib/platform/log/log";
import { count } from "@/lib/platform/metrics/metrics";
import type { EventType } from "@/lib/texts";
import { anonymizeIfDeleted } from "./anonymize";

export type AuditEvent = {
  /** The key of its text under `events`. */
  type: EventType;
  /** The user whom it concerns. */
  userId?: string | null;
  /** A user's id, or `service`, `cli` or `system`. By default, that user, or whoever impersonates them. */
  actor?: string;
  /** A provider's id, `password` or `passkey`. */
  method?: string;
  ip?: string | null;
  /** Never a secret: users and administrators read this. */
  details?: JsonObject;
  /** What it happened in, if that has a log of its own: a feature's name, a colon and an id. */
  target?: string;
};

/** Pass the transaction of the change, so that the two are kept or lost together. */
export async function audit(event: AuditEvent, tx: Transaction = db()): Promise<void> {
  const data = { ...event, actor: realActor(event.actor ?? event.userId) };
  const stored = await tx.auditEvent.create({ data, select: { id: true, userId: true, actor: true } });
  await afterCommit(tx, async () => {
    log.info({ event: data }, "Audit event");
    count("events", { type: event.type, method: event.method && providerLabel(event.method) });
    if (stored.actor && (event.ip || event.details)) await anonymizeIfDeleted(stored);
  });
}

/** In an impersonated request, the user's events name the administrator as their actor. */
function realActor(actor: string | null | undefined) {
  const sender = currentRequest()?.sender;
  return sender?.impersonator && sender.user.id === actor ? sender.impersonator.id : actor;
}
