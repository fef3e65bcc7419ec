import type { Visit } from "@/lib/http/visit";
import { hashToken } from "@/lib/platform/crypto/random";
import type { Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { suppliedPatterns } from "@/lib/providers/supplied";
import { findWaysIn, hasOwnWay } from "@/lib/tokens/accounts/ways-in";

/**
 * For a user who has just gained a way in. Their other browsers, where a feature's provider is all that vouches for
 * them, become `limited`, as they would be if they signed in now.
 */
export async function limitOtherSessions(tx: Transaction, userId: string, visit: Visit): Promise<void> {
  const patterns = suppliedPatterns();
  if (patterns.length === 0 || !hasOwnWay(await findWaysIn(userId, tx))) return;
  await tx.$executeRaw`
    UPDATE ${table("Session")} SET "authenticatedAt" = 'epoch'
    WHERE "userId" = ${userId} AND "tokenHash" <> ${hashToken(visit.cookie("session") ?? "")}
      AND provider LIKE ANY (${patterns}::text[]) AND ways <@ ARRAY['account:' || "accountId"]`;
}
