import type { Account } from "#prisma-client";
import { apartFromRequest } from "@/lib/http/current-request";
import { notify } from "@/lib/jobs/events/notify";
import { inBackground } from "@/lib/platform/background";
import { config } from "@/lib/platform/config/config";
import { perProcess } from "@/lib/platform/config/per-process";
import { afterCommit } from "@/lib/platform/db/after-commit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { activeFeatures, findProviderSource } from "@/lib/platform/features";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import { endSessions } from "@/lib/sessions/end";
import { revokeAccess } from "@/lib/sessions/revoke-access";
import { hasRunOut } from "@/lib/tokens/accounts/grant";
import { audit } from "@/lib/users/audit/audit";
import { rereadGrant, rereadIdToken } from "./reread";
import type { DeathReason, GrantStore } from "./store";

/** Users' own grants. */
export const accountStore: GrantStore<Account> = { table: "Account", refreshed: readClaims, died };

export async function grantStores(): Promise<GrantStore[]> {
  return [accountStore, ...(await activeFeatures()).flatMap((feature) => feature.grantStore ?? [])];
}

const reading = perProcess("claims of refreshes", () => new Map<string, Promise<void>>());

/** Apart from the write, so that neither a bad ID token nor slow keys can cost or delay the access token. */
function readClaims(provider: Provider, saved: Account, tokens: Tokens): void {
  const { idToken, accessToken } = tokens;
  const work = Promise.all([
    idToken && inBackground("Reading a refresh's ID token", rereadIdToken(provider, saved, idToken, accessToken)),
    inBackground("Reading a refresh's claims", rereadGrant(provider, saved, tokens)),
  ]).then(() => {
    if (reading.get(saved.id) === work) reading.delete(saved.id);
  });
  reading.set(saved.id, work);
}

/** Waits until this process has stored the claims that the account's latest refresh brought. */
export async function claimsOfRefresh(accountId: string): Promise<void> {
  await reading.get(accountId);
}

async function died(tx: Transaction, provider: Provider, account: Account, reason: DeathReason): Promise<void> {
  const { id, userId } = account;
  const details = { accountId: id, reason };
  await audit({ type: "grant_dead", userId, actor: "system", method: provider.id, details }, tx);
  // A token that merely ran out says nothing about the person, and an inference may be wrong.
  if (provider.authoritative && reason === "refused") {
    await endSessions(userId, { tx });
    await revokeAccess(tx, userId);
  }
  await (await findProviderSource(provider.id))?.ended?.(
    tx,
    account,
    reason === "expired" || hasRunOut(account.refreshExpiresAt) ? "expired" : "refused",
  );
  if (account.deadAt) return;
  const tell = () => apartFromRequest(() => runHook(provider, account));
  await afterCommit(tx, () => void inBackground("The reconnectRequired hook", tell()));
}

async function runHook(provider: Provider, account: Account): Promise<void> {
  const { hooks } = config();
  if (!hooks.reconnectRequired) return;
  const select = { id: true, name: true, email: true };
  const user = await db().user.findUnique({ where: { id: account.userId }, select });
  if (!user) return;
  const values = { provider: provider.name, account: account.label ?? account.providerAccountId };
  await hooks.reconnectRequired({
    user,
    provider: provider.id,
    accountId: account.id,
    mailUser: () => notify(user.email, "reconnect", values),
    db: db(),
  });
}
