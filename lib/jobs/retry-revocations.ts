import type { Revocation } from "#prisma-client";
import { defineJob } from "@/lib/jobs/queue/job";
import { db } from "@/lib/platform/db/client";
import { ownSince } from "@/lib/platform/db/site";
import { table } from "@/lib/platform/db/table";
import { tryRevocation } from "@/lib/tokens/revoke";
import { allEnded, openLanes } from "./lanes";

const LANES = 10;
/** A provider that hangs would make a run long, and other providers' revocations fall due meanwhile. */
const RUN_MS = 60_000;

/** Revokes the unlinked grants whose provider was away at the time. */
export const retryRevocations = defineJob({
  name: "retry-revocations",
  cron: "* * * * *",
  async run({ signal }) {
    const inLane = openLanes(LANES);
    const endsAt = Date.now() + RUN_MS;

    async function revokeAll(provider: string) {
      // A try deletes its row or puts it off, so no row comes up twice.
      for (let due = await findDue(provider); due.length > 0 && Date.now() < endsAt; due = await findDue(provider)) {
        signal.throwIfAborted();
        await allEnded(due.map((revocation) => inLane(async () => signal.aborted || tryRevocation(revocation))));
      }
    }

    const backlogs = await db().revocation.groupBy({ by: ["provider"], where: { retryAt: { lte: new Date() } } });
    await allEnded(backlogs.map(({ provider }) => revokeAll(provider)));
  },
});

function findDue(provider: string) {
  return db().$queryRaw<Revocation[]>`
    SELECT * FROM ${table("Revocation")}
    WHERE provider = ${provider} AND "retryAt" <= ${new Date()} AND "linkedAt" >= ${ownSince()}
    ORDER BY "retryAt" LIMIT ${LANES}`;
}
