import { hashToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";

/** Notes a value until `expiresAt`. False if it was noted before, which makes this a check against replay. */
export async function noteOnce(value: string, expiresAt: Date, tx: Transaction = db()): Promise<boolean> {
  const { count } = await tx.oneTime.createMany({
    data: { hash: hashToken(value), expiresAt },
    skipDuplicates: true,
  });
  return count === 1;
}

/** True for the one caller that takes a noted value in time. */
export async function takeOnce(value: string): Promise<boolean> {
  const { count } = await db().oneTime.deleteMany({ where: { hash: hashToken(value), expiresAt: { gt: new Date() } } });
  return count === 1;
}
