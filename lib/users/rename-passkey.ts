import { storableText } from "@/lib/http/json";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { audit } from "@/lib/users/audit/audit";
import { parseName, refuseName } from "./name";

export async function renamePasskey(
  userId: string,
  credentialID: string,
  typed: string,
  visit: Visit,
): Promise<Result> {
  const name = parseName(typed);
  if (!name) return refuseName(typed);
  const where = { credentialID: storableText(credentialID), userId };
  return db().$transaction(async (tx): Promise<Result> => {
    const passkey = await tx.authenticator.findUnique({ where });
    if (passkey?.name === name) return { ok: true };
    const { count } = await tx.authenticator.updateMany({ where, data: { name } });
    if (!passkey || count === 0) return refuse("passkey_unknown");
    await audit({ type: "passkey_renamed", userId, ip: visit.ip, details: { from: passkey.name, to: name } }, tx);
    return { ok: true };
  });
}
