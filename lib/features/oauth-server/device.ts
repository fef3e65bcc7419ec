import { lanyardPath } from "@/lib/http/lanyard-path";
import { refundAll, spendAll } from "@/lib/http/limits/limit";
import { type Result, refuse } from "@/lib/http/refusal";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import { userCodeGuess } from "./limits";
import { DEVICE_PAGE } from "./paths";
import { continueUrl, findWaiting } from "./requests";

/** A code belongs to the first user who enters it. To anybody else it is a wrong code. */
export async function enterUserCode(typed: string, userId: string, visit: Visit): Promise<Result<{ url: string }>> {
  const guess = userCodeGuess(userId, visit);
  const allowed = await spendAll(guess);
  if (!allowed.ok) return allowed;

  // RFC 8628 §6.1.
  const userCode = typed.toUpperCase().replace(/[^A-Z\d]/g, "");
  const { count } = await db().oAuthRecord.updateMany({
    where: { userCode, expiresAt: { gt: new Date() }, OR: [{ enteredBy: null }, { enteredBy: userId }] },
    data: { enteredBy: userId, anonymous: false },
  });
  if (count === 0) return refuse("wrong_device_code", { field: "user_code" });
  await refundAll(guess);
  return { ok: true, url: continueUrl({ userCode }, visit) };
}

/** Its holder gives a code up, so as to enter it as another user. Gives the URL to go on to. */
export async function switchUser(request: string, userId: string, visit: Visit): Promise<string> {
  const userCode = (await findWaiting(request, visit))?.userCode;
  if (userCode)
    await db().oAuthRecord.updateMany({ where: { userCode, enteredBy: userId }, data: { enteredBy: null } });
  return withReturnTo(lanyardPath("/sign-out"), withQuery(DEVICE_PAGE, { user_code: userCode }));
}
