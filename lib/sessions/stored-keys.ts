import type { JsonObject } from "@/lib/platform/config/types";
import { decrypt, encrypt } from "@/lib/platform/crypto/aes";
import { hashToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { keyOf } from "./session-claims";

const PLACE = "Session.stored";
const MAX_BYTES = 16 * 1024;

/** What the owner's `jwt` callback has added to a session. */
export type Stored = {
  keys: JsonObject;
  /** It holds while the user's name is still `instead`, so that a later change of name shows. */
  name?: { value: string | null; instead: string | null };
};

export class TooMuchToStore extends Error {
  override name = "TooMuchToStore";
}

export function sealStored(token: string, stored: Stored): string | null {
  const isEmpty = Object.keys(stored.keys).length === 0 && !stored.name;
  return isEmpty ? null : encrypt(keyOf(token), JSON.stringify(stored), PLACE);
}

export function openStored(token: string, sealed: string | null): Stored {
  const text = sealed && decrypt(keyOf(token), sealed, PLACE);
  return text ? JSON.parse(text) : { keys: {} };
}

/** Holds a session's row until the transaction ends, and gives it as it then is. */
export async function lockSession(tx: Transaction, token: string) {
  const tokenHash = hashToken(token);
  await tx.$executeRaw`SELECT FROM ${table("Session")} WHERE "tokenHash" = ${tokenHash} FOR UPDATE`;
  return tx.session.findUnique({ where: { tokenHash } });
}

/** Null if the session has ended. Past the limit it throws, and changes nothing. */
export function changeStored(token: string, change: (latest: Stored) => Stored): Promise<Stored | null> {
  return db().$transaction(async (tx) => {
    const session = await lockSession(tx, token);
    if (!session) return null;
    const stored = change(openStored(token, session.stored));
    const bytes = Buffer.byteLength(JSON.stringify({ ...stored.keys, name: stored.name?.value }));
    if (bytes > MAX_BYTES) {
      throw new TooMuchToStore(`The jwt callback's keys take ${bytes} bytes, and a session stores ${MAX_BYTES}.`);
    }
    await tx.session.updateMany({ where: { id: session.id }, data: { stored: sealStored(token, stored) } });
    return stored;
  });
}
