import { perProcess } from "@/lib/platform/config/per-process";
import { db } from "@/lib/platform/db/client";
import { isDatabaseDown } from "@/lib/platform/db/errors";
import { ownSince } from "@/lib/platform/db/site";
import { table } from "@/lib/platform/db/table";
import { log } from "@/lib/platform/log/log";
import { loadProvider } from "@/lib/providers/supplied";
import { type Grant, hasIssuer } from "@/lib/tokens/accounts/grant";
import { grantStores } from "./account-store";
import { refreshGrant } from "./refresh";
import type { GrantStore } from "./store";

/** How many of one provider's grants each look takes up. */
const PER_PROVIDER = 50;
const WAIT_MS = 60_000;
const SET_ASIDE_MS = 5 * 60_000;

/** The grants that this process is retrying, or has found that it cannot. */
const taken = perProcess("retried grants", () => new Set<string>());

/**
 * Tries again each refresh whose answer was lost or whose process died, although no caller asks. Many providers take a
 * spent refresh token for some seconds more, and the grant is lost after that.
 */
export async function retryInterrupted(): Promise<void> {
  const ofStores = (await grantStores()).map(async (store) => {
    const grants = await findInterrupted(store).catch((error) => {
      if (!isDatabaseDown(error)) throw error;
      return [];
    });
    await Promise.all(grants.filter(({ id }) => !taken.has(id)).map((grant) => retry(store, grant)));
  });
  await Promise.all(ofStores);
}

/** The latest come first, since they can still be saved. */
function findInterrupted(store: GrantStore): Promise<Grant[]> {
  return db().$queryRaw<Grant[]>`
    SELECT * FROM ${table(store.table)} WHERE id = ANY (ARRAY(
      SELECT id FROM (
        SELECT id, row_number() OVER (PARTITION BY provider ORDER BY failures, "leaseUntil" DESC) AS place
        FROM ${table(store.table)}
        WHERE "leaseUntil" <= now() AND ("retryAt" IS NULL OR "retryAt" <= now()) AND refresh_token IS NOT NULL
          AND ("deadAt" IS NULL OR "keepAliveAt" IS NOT NULL) AND id <> ALL (${[...taken]}::text[])
          AND "grantedAt" >= ${ownSince()}
      ) AS lapsed WHERE place <= ${PER_PROVIDER}
    ))`;
}

async function retry(store: GrantStore, grant: Grant): Promise<void> {
  taken.add(grant.id);
  try {
    const provider = await loadProvider(grant.provider);
    if (provider && hasIssuer(provider, grant)) {
      await refreshGrant(store, store.providerFor?.(provider, grant) ?? provider, grant, WAIT_MS);
      return void taken.delete(grant.id);
    }
  } catch (cause) {
    if (isDatabaseDown(cause)) return void taken.delete(grant.id);
    log.error({ cause, accountId: grant.id }, "An interrupted refresh cannot be tried again");
  }
  setTimeout(() => taken.delete(grant.id), SET_ASIDE_MS).unref();
}
