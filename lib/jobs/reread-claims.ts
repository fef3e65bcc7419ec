import { findPausedProviders, sendRun } from "@/lib/jobs/queue/enqueue";
import { defineJob, type Job } from "@/lib/jobs/queue/job";
import { currentRun } from "@/lib/jobs/queue/run";
import { config } from "@/lib/platform/config/config";
import { db } from "@/lib/platform/db/client";
import { isInherited } from "@/lib/platform/db/site";
import { table } from "@/lib/platform/db/table";
import { log } from "@/lib/platform/log/log";
import { isProviderError } from "@/lib/providers/oauth/ask";
import { retryAfter } from "@/lib/providers/oauth/refresh-request";
import { findProvider, providers } from "@/lib/providers/registry";
import { loadProvider, suppliedPatterns } from "@/lib/providers/supplied";
import { rereadAccount } from "@/lib/tokens/reread-account";
import { forEachGrantAt, JOB_WAIT_MS } from "./for-each-grant";

const FRESH_MS = 12 * 60 * 60_000;
/** After a 429 that names no time, and at most. */
const PAUSE_SECONDS = { usual: 15 * 60, longest: 24 * 60 * 60 };

/** Keeps `sync` claims, and the roles that hang on them, current for users who do not sign in again. */
export const rereadClaims: Job = defineJob({
  name: "reread-claims",
  cron: "0 3 * * *",
  shared: true,
  async run() {
    const paused = new Set(await findPausedProviders(rereadClaims));
    const resumed = currentRun.getStore()?.provider;
    const ids = resumed ? [resumed] : [...providers().map(({ id }) => id), ...(await suppliedIds())];
    const wanted = ids.filter((id) => !paused.has(id) && findProvider(id)?.rereadsClaims !== false);

    const visit = async ({ accountId }: { accountId: string }, provider: string) => {
      if (paused.has(provider)) return;
      const seconds = await reread(accountId);
      if (seconds === undefined || paused.has(provider)) return;
      paused.add(provider);
      await pause(provider, seconds);
    };
    await forEachGrantAt(wanted, visit, config().claimsRereadConcurrency);
  },
});

/** Leaves the rest of a provider's accounts to a later run of their own, which skips those that are fresh by then. */
async function pause(provider: string, seconds: number): Promise<void> {
  const until = new Date(Date.now() + Math.min(seconds, PAUSE_SECONDS.longest) * 1000);
  log.warn({ provider, until }, "A provider limits our requests, so reading its claims is paused");
  await sendRun(rereadClaims, { key: `provider ${provider}`, provider }, until);
}

/** The features' providers at which somebody has an account. */
async function suppliedIds(): Promise<string[]> {
  const patterns = suppliedPatterns();
  if (patterns.length === 0) return [];
  const rows = await db().$queryRaw<{ provider: string }[]>`
    SELECT DISTINCT provider FROM ${table("Account")} WHERE provider LIKE ANY (${patterns}::text[]) ORDER BY provider`;
  return rows.map(({ provider }) => provider);
}

/** If the provider answers 429, gives the seconds for which to leave it alone. */
async function reread(id: string): Promise<number | undefined> {
  const freshSince = new Date(Date.now() - FRESH_MS);
  const account = await db().account.findUnique({
    where: { id, claimsReadAt: { lt: freshSince } },
    include: { claims: { where: { source: "id_token", mode: "sync" }, select: { readAt: true } } },
  });
  const provider = account && (await loadProvider(account.provider));
  if (!account || !provider || (await isInherited(db(), account.grantedAt))) return undefined;
  // Only a refresh brings new tokens, and a long-lived access token would let the claims from them go stale.
  const force = account.claims.some(
    ({ readAt }) => (readAt ?? account.idTokenReadAt ?? account.claimsReadAt) < freshSince,
  );
  try {
    if ((await rereadAccount(provider, account, { waitMs: JOB_WAIT_MS, force })).ok) return undefined;
  } catch (error) {
    if (!isProviderError(error) || error.answer?.status !== 429) throw error;
    return retryAfter(error.answer.headers) ?? PAUSE_SECONDS.usual;
  }
  // A refresh has other callers too, and leaves its outcome in the row.
  const limited = await db().account.findFirst({
    where: { id, lastError: { startsWith: "The token endpoint answered 429" }, retryAt: { gt: new Date() } },
  });
  return limited ? Math.max((Number(limited.retryAt) - Date.now()) / 1000, PAUSE_SECONDS.usual) : undefined;
}
