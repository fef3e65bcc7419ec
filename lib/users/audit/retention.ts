import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { deleteSignIns } from "./last-sign-in";

const BATCH_SIZE = 5_000;
const DAY_MS = 86_400_000;

/** Deletes the events that are older than `audit.retentionDays`, if that is set. */
export async function deleteOldEvents(signal: AbortSignal): Promise<void> {
  const days = config().audit?.retentionDays;
  if (days === undefined || days === Infinity) return;
  if (!(days > 0)) throw new Error("audit.retentionDays must be above 0. To keep events for ever, leave it out.");

  const at = { lt: new Date(Date.now() - days * DAY_MS) };
  // One type at a time, because the index on the time begins with the type.
  for (let type = await typeAfter(); type !== undefined; type = await typeAfter(type)) {
    for (let count = BATCH_SIZE; count === BATCH_SIZE; ) {
      signal.throwIfAborted();
      if (type === "signed_in") count = await deleteSignIns(at.lt, BATCH_SIZE);
      else ({ count } = await db().auditEvent.deleteMany({ where: { type, at }, limit: BATCH_SIZE }));
    }
  }
}

async function typeAfter(type?: string): Promise<string | undefined> {
  const next = await db().auditEvent.findFirst({ where: { type: { gt: type } }, orderBy: { type: "asc" } });
  return next?.type;
}
