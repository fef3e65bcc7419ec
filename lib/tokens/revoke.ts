import { randomUUID } from "node:crypto";
import type { Revocation } from "#prisma-client";
import { inBackground, waitAtMost } from "@/lib/platform/background";
import { seal, unseal } from "@/lib/platform/crypto/seal";
import { db, type Transaction } from "@/lib/platform/db/client";
import { isInherited } from "@/lib/platform/db/site";
import { log } from "@/lib/platform/log/log";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { requestRevocation } from "@/lib/providers/oauth/revoke-request";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import { loadProvider } from "@/lib/providers/supplied";
import { type Grant, hasGrant, hasIssuer, openToken } from "@/lib/tokens/accounts/grant";
import { accountStore, grantStores } from "./account-store";
import { type GrantStore, lockGrant, rowsOf } from "./store";

const WAIT_MS = 2_500;
const FIRST_PAUSE_MS = 30_000;
const MAX_PAUSE_MS = 6 * 60 * 60_000;
const GIVE_UP_AFTER_MS = 7 * 24 * 60 * 60_000;

type RevocableTokens = { accessToken?: string; refreshToken?: string };

const placeOf = (id: string) => ({ table: "Revocation", column: "tokens", id });

function sealTokens(id: string, { accessToken, refreshToken }: RevocableTokens): string {
  return seal(JSON.stringify({ accessToken, refreshToken }), placeOf(id));
}

/** Call this in the transaction that deletes the grant, and pass the result to `revokeNow` after it. */
export async function saveRevocation(
  tx: Transaction,
  grant: Grant,
  store: GrantStore = accountStore,
): Promise<Revocation[]> {
  // A refresh may have replaced the tokens since the caller read them.
  const latest = (await lockGrant(store, tx, grant.id)) ?? grant;
  const provider = await loadProvider(grant.provider, tx);
  const tokens = revocableTokens(store, latest);
  return provider && tokens ? queueRevocation(tx, provider, latest, tokens) : [];
}

function revocableTokens(store: GrantStore, grant: Grant): RevocableTokens | undefined {
  try {
    const accessToken = openToken(grant, "access_token", store.table) ?? undefined;
    const refreshToken = openToken(grant, "refresh_token", store.table) ?? undefined;
    return accessToken || refreshToken ? { accessToken, refreshToken } : undefined;
  } catch (cause) {
    // A lost key must not keep a user from leaving.
    log.error({ cause }, "An unlinked grant cannot be revoked");
    return undefined;
  }
}

export async function queueRevocation(
  tx: Transaction,
  provider: Provider,
  grant: Pick<Grant, "issuer" | "providerAccountId"> & { createdAt?: Date },
  tokens: RevocableTokens,
): Promise<Revocation[]> {
  if (!provider.revokeOnUnlink) return [];
  const id = randomUUID();
  const { issuer, providerAccountId: subject, createdAt: linkedAt } = grant;
  const data = { id, provider: provider.id, issuer, subject, linkedAt, tokens: sealTokens(id, tokens) };
  return [await tx.revocation.create({ data: { ...data, retryAt: new Date() } })];
}

/** The first try, which holds the caller only briefly. A job tries again whatever is left. */
export async function revokeNow(revocations: Revocation[]): Promise<void> {
  const tries = revocations.map((revocation) => inBackground("Revoking a grant", tryRevocation(revocation)));
  await waitAtMost(WAIT_MS, Promise.all(tries));
}

/** True once the revocation is done with and its row is gone. Otherwise it has a later `retryAt`, or is inherited. */
export async function tryRevocation({ id, failures, linkedAt }: Revocation): Promise<boolean> {
  if (await isInherited(db(), linkedAt)) return false;
  // The failure is counted beforehand. That keeps other processes off the row, and survives the end of this one.
  const retryAt = new Date(Date.now() + Math.min(FIRST_PAUSE_MS * 2 ** failures, MAX_PAUSE_MS));
  const [revocation] = await db().revocation.updateManyAndReturn({
    where: { id, failures },
    data: { failures: failures + 1, retryAt },
  });
  if (!revocation) return false;

  try {
    await revoke(revocation);
  } catch (cause) {
    const isOver = Date.now() - revocation.createdAt.getTime() > GIVE_UP_AFTER_MS;
    const fields = { provider: revocation.provider, cause };
    log.warn(fields, isOver ? "Gave up revoking a grant" : "Revoking a grant failed, and will be tried again");
    if (!isOver) return false;
  }
  await db().revocation.deleteMany({ where: { id } });
  return true;
}

async function revoke(revocation: Revocation): Promise<void> {
  const provider = await loadProvider(revocation.provider);
  if (!provider || !hasIssuer(provider, revocation)) throw new Error("The settings no longer name its provider.");
  if (!provider.revokeOnUnlink || (await hasOtherGrant(revocation))) return;

  const { id, subject } = revocation;
  const tokens: RevocableTokens = JSON.parse(unseal(revocation.tokens, placeOf(id)));
  const keep = ({ accessToken, refreshToken = tokens.refreshToken }: Tokens) =>
    db().revocation.updateMany({ where: { id }, data: { tokens: sealTokens(id, { accessToken, refreshToken }) } });
  await requestRevocation(provider, { ...tokens, subject, keep });
}

/** Many providers end all of a person's tokens at once, and would take a newer grant or a shared one along. */
async function hasOtherGrant({ provider, subject }: Revocation): Promise<boolean> {
  const where = { provider, providerAccountId: subject, ...hasGrant };
  for (const store of await grantStores()) if (await rowsOf(store, db()).findFirst({ where })) return true;
  return false;
}
