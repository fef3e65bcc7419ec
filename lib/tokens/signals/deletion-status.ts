import { noteOnce } from "@/lib/http/limits/one-time";
import { hashToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";

// What came of a deletion request, kept under its confirmation code and with nothing that names the person.

const KEEP_MS = 365 * 24 * 60 * 60_000;

/** `superseded`: the person approved the app again after they had asked. */
const STATUSES = ["done", "superseded"] as const;
type Status = (typeof STATUSES)[number];

const noteOf = (code: string, status: Status) => `deletion ${status} ${code}`;

export async function saveDeletionStatus(tx: Transaction, code: string, status: Status): Promise<void> {
  await noteOnce(noteOf(code, status), new Date(Date.now() + KEEP_MS), tx);
}

export async function findDeletionStatus(code: string): Promise<Status | undefined> {
  const hashes = STATUSES.map((status) => hashToken(noteOf(code, status)));
  const note = await db().oneTime.findFirst({ where: { hash: { in: hashes }, expiresAt: { gt: new Date() } } });
  return note ? STATUSES[hashes.indexOf(note.hash)] : undefined;
}
