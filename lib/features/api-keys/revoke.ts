import type { By } from "@/lib/features/organizations/public";
import { db } from "@/lib/platform/db/client";
import { auditKey } from "./audit";
import type { Whose } from "./list";

/** Gives the notice to show. A key that is gone already, or is someone else's, changes nothing. */
export function revokeKey(id: string, whose: Whose, by: By): Promise<"api_key_revoked" | "nothing_changed"> {
  return db().$transaction(async (tx) => {
    const include = { member: { select: { organization: true } } };
    const key = await tx.apiKey.findFirst({ where: { ...whose, id }, include });
    if (!key || (await tx.apiKey.deleteMany({ where: { id } })).count === 0) return "nothing_changed";
    const { userId, name, member } = key;
    await auditKey(tx, { type: "api_key_revoked", userId, ...by, details: { name } }, member?.organization);
    return "api_key_revoked";
  });
}
