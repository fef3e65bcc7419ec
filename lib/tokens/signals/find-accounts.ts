import type { Account } from "#prisma-client";
import { hashToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { log } from "@/lib/platform/log/log";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import type { EventSubject } from "@/lib/providers/oauth/security-event";
import { openToken } from "@/lib/tokens/accounts/grant";
import { accountsNamedBy } from "@/lib/tokens/accounts/named-by";
import { tokenNamesOf } from "@/lib/tokens/save-grant";

const BATCH_SIZE = 1_000;

type WithToken = Pick<Account, "id" | "refresh_token">;

/** The accounts that an event concerns: nearly always one, or none. */
export async function findAccounts(
  provider: Provider,
  { sub, sessionId, tokenName }: EventSubject,
): Promise<Account[]> {
  const find = (where: object) =>
    db().account.findMany({ where: { ...accountsNamedBy(provider, sub), ...where }, orderBy: { id: "asc" } });
  if (sub) return find({});
  if (sessionId) return find({ sessions: { some: { providerSessionId: sessionId } } });
  if (!tokenName) return [];

  const named = () => find({ tokenNames: { has: hashToken(tokenName) } });
  const found = await named();
  return found.length > 0 ? found : nameTokens(provider).then(named);
}

/** The stored names only find a row. The token itself decides, since it may have been replaced. */
export function holdsToken(provider: Provider, grant: WithToken, tokenName: string, table?: string): boolean {
  return namesOf(provider, grant, table).includes(hashToken(tokenName));
}

/** Names the tokens that have no names: imported ones, rotated ones, and any that were stored without them. */
async function nameTokens(provider: Provider): Promise<void> {
  const where = { ...accountsNamedBy(provider), tokenNames: { isEmpty: true }, refresh_token: { not: null } };
  for (let after: string | undefined = ""; after !== undefined; ) {
    const batch: WithToken[] = await db().account.findMany({
      where: { ...where, id: { gt: after } },
      select: { id: true, refresh_token: true },
      orderBy: { id: "asc" },
      take: BATCH_SIZE,
    });
    const rows = batch.map((account) => ({ ...account, names: namesOf(provider, account) }));
    await db().$executeRaw`
      UPDATE ${table("Account")} AS account SET "tokenNames" = named.names
      FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb) AS named (id text, refresh_token text, names text[])
      WHERE account.id = named.id AND account.refresh_token = named.refresh_token`;
    after = batch[BATCH_SIZE - 1]?.id;
  }
}

function namesOf(provider: Provider, grant: WithToken, table?: string): string[] {
  try {
    return tokenNamesOf(provider, openToken(grant, "refresh_token", table));
  } catch (cause) {
    // One row under a lost key must not hold up the events of all the others.
    log.error({ cause }, "A refresh token cannot be compared with a security event");
    return [];
  }
}
