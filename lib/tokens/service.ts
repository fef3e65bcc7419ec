import pLimit from "p-limit";
import * as z from "zod";
import { storableText } from "@/lib/http/json";
import { inBackground } from "@/lib/platform/background";
import { perProcess } from "@/lib/platform/config/per-process";
import { db } from "@/lib/platform/db/client";
import { isReadOnly } from "@/lib/platform/db/errors";
import { untilStored } from "@/lib/platform/db/until-stored";
import { log } from "@/lib/platform/log/log";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { expiryOf, hasGrant, hasIssuer, scopesOf, stateOf } from "@/lib/tokens/accounts/grant";
import { type AuditEvent, audit } from "@/lib/users/audit/audit";
import { type AccessTokenResult, getAccessToken } from "./access-token";
import type { KeyName } from "./service-keys";

// What the owner's other services may do with a service key.

/** Strict, so that a misspelt `scopes` does not release a token that lacks them. */
export const tokenRequest = z.strictObject({
  scopes: z.array(z.string()).nullish(),
  accountId: z.string().nullish(),
  rejectedToken: z.string().nullish(),
});

export const grantsQuery = z.object({
  after: z.string().transform(storableText).default(""),
  limit: z.coerce.number().int().min(1).max(1_000).default(100),
});

/** A token leaves only once its release is on record. */
export async function releaseToken(
  userId: string,
  provider: string,
  { scopes, accountId, rejectedToken }: z.infer<typeof tokenRequest>,
  ip: string | null,
  key?: KeyName,
): Promise<AccessTokenResult> {
  const options = {
    scopes: scopes ?? undefined,
    accountId: accountId ?? undefined,
    rejectedToken: rejectedToken ?? undefined,
  };
  const token = await getAccessToken(storableText(userId), provider, options);
  if (!token.ok) return token;
  const details = { accountId: token.accountId, scopes: token.scopes, ...key };
  await noteRelease({ type: "token_released", userId, actor: "service", method: provider.toLowerCase(), ip, details });
  return token;
}

const MAX_LATE_ENTRIES = 10_000;
const inTurn = perProcess("late audit entries", () => pLimit(1));

/** While the database is read-only, the process's log has the entry at once, and the audit log gets it afterwards. */
async function noteRelease(event: AuditEvent): Promise<void> {
  try {
    await audit(event);
  } catch (error) {
    if (!isReadOnly(error) || inTurn.pendingCount >= MAX_LATE_ENTRIES) throw error;
    log.warn({ event }, "An audit event waits for the database to take writes");
    const stored = inTurn(() => untilStored(() => audit(event)));
    inBackground("Storing an audit event", stored);
  }
}

/** One page of a provider's grants, with no tokens. `next` is the following page's `after`. */
export async function listGrants(provider: Provider, { after, limit }: z.infer<typeof grantsQuery>) {
  const accounts = await db().account.findMany({
    where: { provider: provider.id, id: { gt: after }, ...hasGrant },
    orderBy: { id: "asc" },
    take: limit + 1,
  });
  const grants = accounts.slice(0, limit).map((account) => ({
    userId: account.userId,
    accountId: account.id,
    label: account.label,
    state: hasIssuer(provider, account) ? stateOf(account) : "reconnect_required",
    scopes: scopesOf(account),
    expiresAt: expiryOf(account),
  }));
  return { grants, next: accounts.length > limit ? grants.at(-1)?.accountId : null };
}
