import type { Result } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { audit } from "@/lib/users/audit/audit";
import { parseName, refuseName } from "./name";

const select = { name: true, givenName: true, familyName: true } as const;
const fields = ["name", "givenName", "familyName"] as const;

type Field = (typeof fields)[number];

export function findOwnNames(userId: string) {
  return db().user.findUnique({ where: { id: userId }, select });
}

/** A name that is left out stays as it is. A blank first or last name is removed. */
export async function changeOwnNames(
  userId: string,
  typed: Partial<Record<Field, string>>,
  visit: Visit,
): Promise<Result> {
  const data: Partial<Record<Field, string | null>> = {};
  for (const field of fields) {
    const text = typed[field];
    if (text === undefined) continue;
    const name = field !== "name" && !text.trim() ? null : parseName(text);
    if (name === undefined) return refuseName(text, field);
    data[field] = name;
  }

  await db().$transaction(async (tx) => {
    const before = await tx.user.findUniqueOrThrow({ where: { id: userId }, select });
    const after = await tx.user.update({ where: { id: userId }, data, select });
    if (before.name === after.name) return;
    await audit({ type: "name_changed", userId, ip: visit.ip, details: { from: before.name, to: after.name } }, tx);
  });
  return { ok: true };
}
