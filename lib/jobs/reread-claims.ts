import { defineJob } from "@/lib/jobs/queue/job";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { providers } from "@/lib/providers/registry";
import { loadProvider, suppliedPatterns } from "@/lib/providers/supplied";
import { rereadAccount } from "@/lib/tokens/reread-account";
import { forEachGrant, JOB_WAIT_MS } from "./for-each-grant";

const FRESH_MS = 12 * 60 * 60_000;

/** Keeps `sync` claims, and the roles that hang on them, current for users who do not sign in again. */
export const rereadClaims = defineJob({
  name: "reread-claims",
  cron: "0 3 * * *",
  shared: true,
  async run() {
    for (const id of [...providers().map((provider) => provider.id), ...(await suppliedIds())]) {
      const provider = await loadProvider(id);
      if (provider) await forEachGrant(id, ({ accountId }) => reread(provider, accountId));
    }
  },
});

/** The features' providers at which somebody has an account. */
async function suppliedIds(): Promise<string[]> {
  const patterns = suppliedPatterns();
  if (patterns.length === 0) return [];
  const rows = await db().$queryRaw<{ provider: string }[]>`
    SELECT DISTINCT provider FROM ${table("Account")} WHERE provider LIKE ANY (${patterns}::text[]) ORDER BY provider`;
  return rows.map(({ provider }) => provider);
}

async function reread(provider: Provider, id: string): Promise<void> {
  const freshSince = new Date(Date.now() - FRESH_MS);
  const account = await db().account.findUnique({
    where: { id, claimsReadAt: { lt: freshSince } },
    include: { claims: { where: { source: "id_token", mode: "sync" }, select: { readAt: true } } },
  });
  if (!account) return;
  // Only a refresh brings new tokens, and a long-lived access token would let the claims from them go stale.
  const force = account.claims.some(
    ({ readAt }) => (readAt ?? account.idTokenReadAt ?? account.claimsReadAt) < freshSince,
  );
  await rereadAccount(provider, account, { waitMs: JOB_WAIT_MS, force });
}
