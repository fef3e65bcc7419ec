import { defineJob } from "@/lib/jobs/queue/job";
import { db } from "@/lib/platform/db/client";
import { tryRevocation } from "@/lib/tokens/revoke";

const BATCH_SIZE = 10;

/** Revokes the unlinked grants whose provider was away at the time. */
export const retryRevocations = defineJob({
  name: "retry-revocations",
  cron: "* * * * *",
  async run({ signal }) {
    // A try deletes its row or puts it off, so no row comes up twice.
    const where = { retryAt: { lte: new Date() } };
    for (;;) {
      signal.throwIfAborted();
      const due = await db().revocation.findMany({ where, orderBy: { retryAt: "asc" }, take: BATCH_SIZE });
      if (due.length === 0) return;
      await Promise.all(due.map(tryRevocation));
    }
  },
});
