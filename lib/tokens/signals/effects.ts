import { type Account, Prisma } from "#prisma-client";
import { Visit } from "@/lib/http/visit";
import { inBackground } from "@/lib/platform/background";
import { afterCommit } from "@/lib/platform/db/after-commit";
import type { Transaction } from "@/lib/platform/db/client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { Effect, SecurityEvent } from "@/lib/providers/oauth/security-event";
import { emitClaimsChanged } from "@/lib/sessions/claims/stored";
import { endSomeSessions, ofProviderSession } from "@/lib/sessions/end";
import { endWayIn } from "@/lib/sessions/end-way-in";
import { revokeAccess } from "@/lib/sessions/revoke-access";
import { accountStore } from "@/lib/tokens/account-store";
import { dropPicture } from "@/lib/tokens/accounts/picture";
import { markDeadIn } from "@/lib/tokens/dead";
import { rereadAccount } from "@/lib/tokens/reread-account";

const REFRESH_WAIT_MS = 20_000;

type Apply = (tx: Transaction, provider: Provider, account: Account, event: SecurityEvent) => Promise<unknown>;

/** So that a refresh which is under way cannot bring the grant back. */
const revoked = () => ({ generation: { increment: 1 }, revokedAt: new Date() });

/** Each runs with the account's row locked. */
export const effects: Record<Effect, Apply> = {
  async endGrant(tx, provider, account, { type }) {
    if (!account.access_token && !account.refresh_token) return;
    await markDeadIn(accountStore, tx, provider, account, "refused", `The provider sent ${type.replace(/.*\//, "")}.`);
    await tx.account.updateMany({ where: { id: account.id }, data: revoked() });
  },

  async endSessions(tx, provider, { id, userId }, { type, subject: { sub, sessionId } }) {
    await tx.account.updateMany({ where: { id }, data: { signOuts: { increment: 1 } } });
    // A company that disables an account, or finds it stolen, means more than a sign-out.
    if (provider.authoritative && !/sessions?-revoked$/.test(type)) await revokeAccess(tx, userId);
    // The sender's cookies spare no browser.
    if (!sessionId) return endWayIn(tx, userId, { kind: "account", id }, { visit: new Visit(new Headers()) });
    return endSomeSessions(tx, userId, { accountId: id, ...ofProviderSession(sessionId, sub) });
  },

  // The values in the event are not used: asking gives the newest, in whatever order events arrive.
  rereadClaims: (tx, provider, account) =>
    afterCommit(tx, () => void inBackground("Reading claims after a security event", reread(provider, account))),

  // The link stays, since it may be the user's only way in.
  async erase(tx, _provider, account) {
    const where = { accountId: account.id };
    const claims = await tx.accountClaim.findMany({ where });
    await tx.accountClaim.deleteMany({ where });
    const now = new Date();
    const tokens = { access_token: null, refresh_token: null, id_token: null, expires_at: null, tokenNames: [] };
    const profile = { label: null, picture: null, scope: null, details: Prisma.DbNull, claimsReadAt: now };
    await tx.account.updateMany({
      where: { id: account.id },
      data: { ...tokens, ...profile, ...revoked(), deadAt: account.deadAt ?? now, keepAliveAt: null, retryAt: null },
    });
    await dropPicture(tx, account);
    await emitClaimsChanged(tx, account, Object.fromEntries(claims.map(({ name }) => [name, null])));
  },
};

async function reread(provider: Provider, account: Account): Promise<void> {
  // Only a refresh brings a new ID token and a new access token. If it fails, userinfo may still answer.
  const read = await rereadAccount(provider, account, { force: true, waitMs: REFRESH_WAIT_MS });
  if (!read.ok && read.error === "provider_unavailable") {
    await rereadAccount(provider, account, { force: false, waitMs: 0 });
  }
}
