import { refundAll, spendAll } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { userCodeGuess } from "./limits";
import { continueUrl } from "./requests";

/** A code belongs to the first user who enters it. To anybody else it is a wrong code. */
export async function enterUserCode(typed: string, userId: string, visit: Visit): Promise<Result<{ url: string }>> {
  const guess = userCodeGuess(userId, visit);
  const allowed = await spendAll(guess);
  if (!allowed.ok) return allowed;

  // RFC 8628 §6.1.
  const userCode = typed.toUpperCase().replace(/[^A-Z\d]/g, "");
  const { count } = await db().oAuthRecord.updateMany({
    where: { userCode, expiresAt: { gt: new Date() }, OR: [{ enteredBy: null }, { enteredBy: userId }] },
    data: { enteredBy: userId },
  });
  if (count === 0) return refuse("wrong_device_code", { field: "user_code" });
  await refundAll(guess);
  return { ok: true, url: continueUrl({ userCode }, visit) };
}
