import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { emit, eventAccount } from "@/lib/jobs/events/emit";
import { notify } from "@/lib/jobs/events/notify";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { providerName } from "@/lib/providers/registry";
import { emitClaimsChanged } from "@/lib/sessions/claims/stored";
import { endWayIn } from "@/lib/sessions/end-way-in";
import type { SignedIn } from "@/lib/sessions/load";
import { dropProviderClaims } from "@/lib/sessions/session-claims";
import { dropPicture } from "@/lib/tokens/accounts/picture";
import { checkRemoval, lockWaysIn } from "@/lib/tokens/accounts/ways-in";
import { revokeNow, saveRevocation } from "@/lib/tokens/revoke";
import { audit } from "@/lib/users/audit/audit";

/** Ends the account's grant, its claims and the roles mapped from them, and the other sessions that rest on it. */
export function unlinkAccount(signedIn: SignedIn, accountId: string, visit: Visit) {
  return unlinkAccountOf(signedIn.user, accountId, { ip: visit.ip, own: { signedIn, visit } });
}

/** `own` is the user's session, if it is they who ask. */
type By = { actor?: string; ip?: string | null; own?: { signedIn: SignedIn; visit: Visit } };

export async function unlinkAccountOf(
  { id: userId, email }: { id: string; email: string | null },
  accountId: string,
  { actor, ip, own }: By,
): Promise<Result<{ provider: string }>> {
  const result = await db().$transaction(async (tx) => {
    const waysIn = await lockWaysIn(tx, userId);
    if (own && (await tx.session.count({ where: { id: own.signedIn.id } })) === 0) return refuse("expired");
    if (!waysIn.accounts.some(({ id }) => id === accountId)) return refuse("wrong_account");
    const check = checkRemoval(waysIn, { kind: "account", id: accountId });
    if (!check.ok) return check;

    // Or a sign-in at this moment could add a session after the next line, and keep it.
    await tx.$executeRaw`SELECT FROM ${table("Account")} WHERE id = ${accountId} FOR UPDATE`;
    await endWayIn(tx, userId, { kind: "account", id: accountId }, { except: own?.signedIn.id, visit: own?.visit });
    if (own?.signedIn.accountId === accountId) await dropProviderClaims(tx, own.visit.cookie("session") ?? "");
    // The row as it is at the very end, with any tokens that a refresh has just stored.
    const account = await tx.account.delete({ where: { id: accountId }, include: { claims: true } });
    await dropPicture(tx, account);
    await audit({ type: "unlinked", userId, actor, method: account.provider, ip }, tx);
    await emit(tx, "accountUnlinked", userId, { account: eventAccount(account) });
    await emitClaimsChanged(tx, account, Object.fromEntries(account.claims.map(({ name }) => [name, null])));
    await notify(email, "unlinked", { provider: providerName(account.provider), account: account.label ?? "" }, tx, {
      visit: own?.visit,
    });
    return { ok: true, account, revocations: await saveRevocation(tx, account) } as const;
  });
  if (!result.ok) return result;

  await revokeNow(result.revocations);
  return { ok: true, provider: result.account.provider };
}
