import { type Result, refuse } from "@/lib/http/refusal";
import { db } from "@/lib/platform/db/client";
import { mayBeAdmin } from "@/lib/sessions/impersonated";
import type { SignedIn } from "@/lib/sessions/load";
import { readSecondFactorRule } from "@/lib/sessions/second-factor-rule";
import { audit } from "@/lib/users/audit/audit";
import { activeLock } from "./overview";

const MINUTES = 60;

/** Lets an administrator's session stand for a user. The caller has checked the role, as each read will again. */
export function impersonate(admin: SignedIn, userId: string, ip: string | null): Promise<Result> {
  return db().$transaction(async (tx): Promise<Result> => {
    const include = { claims: true, accounts: { include: { claims: true } } };
    const user = await tx.user.findUnique({ where: { id: userId }, include });
    if (!user) return refuse("no_such_user");
    if (userId === admin.user.id || mayBeAdmin(user)) return refuse("impersonate_admin");
    if (activeLock(user)) return refuse("impersonate_locked");
    if (admin.secondFactor !== "given" && (await readSecondFactorRule(userId, tx)).isRequired) {
      return refuse("impersonate_second_factor");
    }

    const until = new Date(Date.now() + MINUTES * 60_000);
    const { count } = await tx.session.updateMany({
      where: { id: admin.id, impersonatedId: null },
      data: { impersonatedId: userId, impersonatedUntil: until },
    });
    if (count === 0) return refuse("expired");
    const details = { until: until.toISOString() };
    await audit({ type: "impersonation_started", userId, actor: admin.user.id, ip, details }, tx);
    return { ok: true };
  });
}
