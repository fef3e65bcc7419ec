import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { emit, eventAccount } from "@/lib/jobs/events/emit";
import { notify } from "@/lib/jobs/events/notify";
import { userLocale } from "@/lib/mail/recipient-locale";
import { inBackground, waitAtMost } from "@/lib/platform/background";
import { config } from "@/lib/platform/config/config";
import type { Json } from "@/lib/platform/config/types";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { activeFeatures } from "@/lib/platform/features";
import { isErrorCode } from "@/lib/texts";
import { revokeNow, saveRevocation } from "@/lib/tokens/revoke";
import { anonymizeEvents } from "@/lib/users/audit/anonymize";
import { type AuditEvent, audit } from "@/lib/users/audit/audit";
import { forgetInvitee } from "@/lib/users/invitations/answer";
import { checkNotLastAdmin } from "./admins";

const ANONYMIZE_WAIT_MS = 15_000;

/**
 * Deletes a user with all that is theirs, revokes every grant, and makes their audit events anonymous. The caller
 * checks who may do that, and gives `visit` if it is the user's own.
 */
export async function deleteUser(userId: string, by: Pick<AuditEvent, "actor" | "ip">, visit?: Visit): Promise<Result> {
  const allowed = await askOwner(userId);
  if (!allowed.ok) return allowed;

  const ofFeatures = (await activeFeatures()).flatMap(({ userDeletion }) => userDeletion ?? []);
  const deleted = await db().$transaction(async (tx) => {
    const check = await checkNotLastAdmin(tx, userId);
    if (!check.ok) return check;
    // No account may be linked between the reading of the grants and their deletion.
    await tx.$executeRaw`SELECT FROM ${table("User")} WHERE id = ${userId} FOR UPDATE`;
    const user = await tx.user.findUnique({ where: { id: userId }, include: { accounts: true, claims: true } });
    if (!user) return refuse("no_such_user");

    const actor = by.actor ?? userId;
    for (const { check } of ofFeatures) {
      const checked = await check(tx, userId, actor);
      if (!checked.ok) return checked;
    }
    for (const { prepare } of ofFeatures) await prepare(tx, userId, actor);

    const revocations = [];
    for (const account of user.accounts) revocations.push(...(await saveRevocation(tx, account)));
    await forgetInvitee(tx, user);
    await tx.user.delete({ where: { id: userId } });
    await audit({ type: "user_deleted", userId, ...by }, tx);
    const claims = Object.fromEntries(user.claims.map(({ name, value }) => [name, value as Json]));
    await emit(tx, "userDeleted", user, { accounts: user.accounts.map(eventAccount), claims });
    await notify(user.email, "user_deleted", {}, tx, { visit, locale: userLocale(user) });
    return { ok: true as const, revocations };
  });
  if (!deleted.ok) return deleted;

  // If this fails, the sweep finishes it.
  const anonymized = inBackground("Making a deleted user's events anonymous", anonymizeEvents(userId));
  await Promise.all([waitAtMost(ANONYMIZE_WAIT_MS, anonymized), revokeNow(deleted.revocations)]);
  return { ok: true };
}

/** Outside the transaction, since the hook may be slow and uses a connection of its own. */
async function askOwner(userId: string): Promise<Result> {
  const { hooks } = config();
  if (!hooks.beforeDeleteUser) return { ok: true };
  const user = await db().user.findUnique({ where: { id: userId }, select: { id: true, name: true, email: true } });
  if (!user) return refuse("no_such_user");
  const answer = await hooks.beforeDeleteUser({ user, db: db() });
  if (answer === true) return { ok: true };
  if (isErrorCode(answer)) return refuse(answer);
  return refuse("deletion_refused", { cause: `The beforeDeleteUser hook returned ${answer}.` });
}
