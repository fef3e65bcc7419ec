import { inBackground, waitAtMost } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { loadProvider } from "@/lib/providers/supplied";
import { tokenOf } from "@/lib/tokens/access-token";
import { accountStore } from "@/lib/tokens/account-store";
import { lockAccount } from "@/lib/tokens/accounts/grant";
import { confirmDead } from "@/lib/tokens/dead";
import { type Held, readHeld } from "../standing";
import { accountEnded } from "./suspension";

const WAIT_MS = 2_500;
const RETRY_MINUTES = 5;

/**
 * The membership to decide by. Once an hour, that means asking the provider first, so that the very request that comes
 * after a long pause is refused. A provider that does not answer changes nothing.
 */
export async function afterCheck(held: Held | undefined, userId: string): Promise<Held | undefined> {
  if (!held?.isCheckDue) return held;
  await waitAtMost(WAIT_MS, inBackground("Checking a member's grant", checkGrant(held.id, userId)));
  return readHeld(userId, { id: held.id });
}

/** A refusal takes effect as it does wherever else it is met: through `accountEnded`. */
async function checkGrant(organizationId: string, userId: string): Promise<void> {
  // One request may pass several guards with the same reading.
  const { isCheckDue, connectionId } = (await readHeld(userId, { id: organizationId })) ?? {};
  const provider = isCheckDue && connectionId && (await loadProvider(connectionId));
  if (!provider) return;
  const account = await db().account.findFirst({
    where: { userId, provider: provider.id },
    orderBy: [{ consentedAt: { sort: "desc", nulls: "last" } }, { createdAt: "desc" }],
  });
  if (!account) return;
  if (provider.protocol) {
    return db().$transaction(async (tx) => {
      // A sign-in that is under way holds the account, and ends the need.
      await lockAccount(tx, account.id);
      if ((await readHeld(userId, { id: organizationId }, tx))?.isCheckDue) await accountEnded(tx, account, "expired");
    });
  }

  const token = await tokenOf(accountStore, provider, account, { force: true, waitMs: WAIT_MS });
  if (token.ok && !account.refresh_token) await confirmDead(accountStore, provider, account, token.accessToken);

  await db().$transaction(async (tx) => {
    const latest = await lockAccount(tx, account.id);
    // It may have died while the connection was off or they were no member, and nobody knows why any more.
    if (latest?.deadAt) return accountEnded(tx, latest, "expired");
    const minutes = token.ok ? 60 : RETRY_MINUTES;
    const data =
      latest?.generation === account.generation
        ? { nextCheckAt: new Date(Date.now() + minutes * 60_000) }
        : { nextCheckAt: null, formerClientId: null };
    await tx.member.updateMany({ where: { organizationId, userId }, data });
  });
}
