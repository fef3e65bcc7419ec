import { db } from "@/lib/platform/db/client";
import { providers } from "@/lib/providers/registry";
import { staleAfterMs } from "@/lib/sessions/claims/accounts";

/** A little over a day, since some hosts call the cron route only daily. */
const STOPPED_AFTER_MS = 26 * 60 * 60_000;

/** Undefined while a worker or the cron route runs the jobs. If none ever has, `since` is the first user's arrival. */
export async function findStoppage(): Promise<{ since: Date; staleAccounts: number } | undefined> {
  const since =
    (await db().jobSchedule.aggregate({ _max: { firedAt: true } }))._max.firedAt ??
    // Prisma's `_min` would read every user.
    (await db().user.findFirst({ orderBy: { createdAt: "asc" }, select: { createdAt: true } }))?.createdAt;
  if (!since || Date.now() - since.getTime() < STOPPED_AFTER_MS) return undefined;

  const staleAccounts = await db().account.count({
    where: {
      provider: { notIn: providers().flatMap(({ id, rereadsClaims }) => (rereadsClaims === false ? id : [])) },
      deadAt: null,
      claimsReadAt: { lt: new Date(Date.now() - staleAfterMs()) },
      claims: { some: { mode: "sync" } },
    },
  });
  return { since, staleAccounts };
}
