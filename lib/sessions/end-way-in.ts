import type { Prisma } from "#prisma-client";
import type { Visit } from "@/lib/http/visit";
import type { Transaction } from "@/lib/platform/db/client";
import { featureMethods } from "@/lib/platform/features";
import { isSupplied } from "@/lib/providers/supplied";
import { type Way, wayKey } from "@/lib/tokens/accounts/ways-in";
import { endSomeSessions } from "./end";
import { forgetBrowsers } from "./remembered-browser";

/**
 * Ends what rests on a way in that is being removed: paused attempts, remembered browsers, and the sessions that began
 * or were confirmed with it, but for the one whose id is `except`. Delete or lock the way's row first: see `stillHolds`.
 */
export async function endWayIn(
  tx: Transaction,
  userId: string,
  way: Way,
  { except, visit }: { except?: string; visit?: Visit },
): Promise<void> {
  const used = { ways: { has: wayKey(way) } };
  const unknown = { ways: { isEmpty: true } };
  await tx.attempt.deleteMany({ where: { userId, OR: [used, unknown] } });
  await forgetBrowsers(tx, userId, { only: { OR: [used, unknown] }, except: visit });
  const where = { id: { not: except }, OR: [used, { ...unknown, OR: mayHaveUsed(tx, way) }] };
  await endSomeSessions(tx, userId, where, visit);
}

/** The same for every way in that hangs on the user's email address, when that changes. */
export async function endWaysByMail(tx: Transaction, userId: string, spared: { except?: string; visit: Visit }) {
  for (const { name, restsOnMail } of await featureMethods()) {
    if (restsOnMail) await endWayIn(tx, userId, { kind: "feature", id: name }, spared);
  }
  for (const { id, provider } of await tx.account.findMany({
    where: { userId },
    select: { id: true, provider: true },
  })) {
    if (isSupplied(provider)) await endWayIn(tx, userId, { kind: "account", id }, spared);
  }
}

/** For a session that does not list its ways. */
function mayHaveUsed(tx: Transaction, { kind, id }: Way): Prisma.SessionWhereInput[] {
  const wasConfirmed = { authenticatedAt: { gt: tx.session.fields.createdAt } };
  if (kind === "account") return [wasConfirmed, { accountId: id }];
  if (kind === "password") return [wasConfirmed, { provider: "password" }];
  if (kind === "feature") return [wasConfirmed, { provider: id }];
  // A passkey can also have been the second factor.
  return [wasConfirmed, { provider: "passkey" }, { user: { authenticatorApp: { isNot: null } } }];
}
