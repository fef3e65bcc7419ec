import type { Delivery } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { describeError } from "@/lib/platform/log/log";
import { deliverDue } from "./deliver";
import { errorOf, isFirstInLine } from "./outbox";

const OVERDUE_MS = 15 * 60_000;

const hasFailed = { error: { not: null } };

/** `overdue` ones should have been tried a while ago. Those that wait behind a failure do not count. */
export async function countFailures(): Promise<{ retrying: number; givenUp: number; overdue: number }> {
  const [counts] = await db().$queryRaw<{ retrying: number; givenUp: number; overdue: number }[]>`
    SELECT
      count(*) FILTER (WHERE error IS NOT NULL AND "dueAt" IS NOT NULL)::int AS retrying,
      count(*) FILTER (WHERE "dueAt" IS NULL)::int AS "givenUp",
      (SELECT count(*)::int FROM ${table("Delivery")}
       WHERE greatest("dueAt", "leasedUntil") < ${new Date(Date.now() - OVERDUE_MS)} AND ${isFirstInLine()}) AS overdue
    FROM ${table("Delivery")}`;
  return counts ?? { retrying: 0, givenUp: 0, overdue: 0 };
}

/** The oldest deliveries whose last try failed, without the events' data. */
export async function listFailures(limit: number) {
  const failed = await db().delivery.findMany({ where: hasFailed, orderBy: { position: "asc" }, take: limit });
  return failed.map((delivery) => {
    const { id, event, handler, userId, createdAt, tries, dueAt } = delivery;
    return { id, event, handler, userId, at: createdAt, tries, nextTry: dueAt, error: readError(delivery) };
  });
}

/** Why the last try failed, for those of these events of which one did. */
export async function findFailures(eventIds: string[]): Promise<Map<string, string | null>> {
  const failed = await db().delivery.findMany({ where: { eventId: { in: eventIds }, ...hasFailed } });
  return new Map(failed.map((delivery) => [delivery.eventId, readError(delivery)]));
}

function readError(delivery: Delivery): string | null {
  try {
    return errorOf(delivery);
  } catch (error) {
    return describeError(error);
  }
}

/** Tries one failed delivery now, or all of them, and then whatever else is due. Says how many are still undelivered. */
export async function retryFailures(id?: string): Promise<{ found: number; left: number }> {
  const found = await db().$queryRaw<{ id: string }[]>`
    UPDATE ${table("Delivery")} SET "dueAt" = now() - interval '1 second'
    WHERE error IS NOT NULL AND id = coalesce(${id ?? null}, id) RETURNING id`;
  if (found.length > 0) await deliverDue(new AbortController().signal);
  const left = await db().$executeRaw`SELECT FROM ${table("Delivery")} WHERE id = ANY (${found.map(({ id }) => id)})`;
  return { found: found.length, left };
}

/** Drops a failed delivery for good, so that the events behind it can go. False if there is none of that id. */
export async function discardFailure(id: string): Promise<boolean> {
  return (await db().delivery.deleteMany({ where: { id, ...hasFailed } })).count > 0;
}
