import { randomUUID } from "node:crypto";
import { type Delivery, Prisma } from "#prisma-client";
import { seal, unseal } from "@/lib/platform/crypto/seal";
import { db, type Transaction } from "@/lib/platform/db/client";
import { ownSince } from "@/lib/platform/db/site";
import { table } from "@/lib/platform/db/table";

/** A try whose process has died is made again after this long. */
const LEASE_SECONDS = 60;
/** A handler that ignores its deadline counts as lost this much later. */
const HUNG_SECONDS = 15 * 60;
const FIRST_PAUSE_SECONDS = 5;
const LONGEST_PAUSE_SECONDS = 60 * 60;
const GIVE_UP_HOURS = 72;
export const KEEP_HOURS = 30 * 24;

const place = (column: "data" | "error", id: string) => ({ table: "Delivery", column, id });

export const dataOf = ({ id, data }: Delivery): object => JSON.parse(unseal(data, place("data", id)));
export const errorOf = ({ id, error }: Delivery) => error && unseal(error, place("error", id));

/** Stores one delivery for each handler, and gives their ids. */
export async function addDeliveries(
  tx: Transaction,
  {
    event,
    eventId = randomUUID(),
    userId,
    data,
  }: { event: string; eventId?: string; userId: string | null; data: object },
  handlers: string[],
): Promise<string[]> {
  const deliveries = handlers.map((handler) => ({ id: randomUUID(), handler }));
  const rows = deliveries.map(({ id, handler }) => {
    const sealed = seal(JSON.stringify(data), place("data", id));
    return Prisma.sql`(${id}, ${eventId}, ${event}, ${handler}, ${userId}, ${sealed}, now() - interval '1 second')`;
  });
  // `dueAt` is rounded, so a plain now() could lie ahead of the first try.
  await tx.$executeRaw`
    INSERT INTO ${table("Delivery")} (id, "eventId", event, handler, "userId", data, "dueAt")
    VALUES ${Prisma.join(rows)}`;
  return deliveries.map(({ id }) => id);
}

/** A line: one delivery, or all that one handler gets about one user. */
export type Among = { id: string } | { userId: string; handler: string };

/** Neither given up, nor come with a copy of the database. */
const isPending = () => Prisma.sql`"dueAt" IS NOT NULL AND "createdAt" >= ${ownSince()}`;
const isReady = Prisma.sql`"dueAt" <= now() AND ("leasedUntil" IS NULL OR "leasedUntil" < now())`;

/** In SQL, whether a delivery is pending and waits for no earlier one. */
export const isFirstInLine = () => Prisma.sql`position IN (
  SELECT min(position) FROM ${table("Delivery")} WHERE ${isPending()} GROUP BY handler, coalesce("userId", id)
)`;

/**
 * The lines whose first delivery can be tried now, by handler, with those that have failed most often last. This reads
 * past every delivery that waits, so it finds many at once.
 */
export function findReady(exceptHandlers: string[]) {
  return db().$queryRaw<{ handler: string; lines: Among[] }[]>`
    SELECT handler, to_json((array_agg(CASE WHEN "userId" IS NULL THEN json_build_object('id', id)
      ELSE json_build_object('userId', "userId", 'handler', handler) END ORDER BY tries, "dueAt"))[:5000]) AS lines
    FROM ${table("Delivery")} WHERE ${isReady} AND handler <> ALL (${exceptHandlers}::text[]) AND ${isFirstInLine()}
    GROUP BY handler`;
}

/** Leases the first of these deliveries, if it can be tried now. */
export async function takeNext(among: Among): Promise<Delivery | undefined> {
  const matching =
    "id" in among
      ? Prisma.sql`id = ${among.id}`
      : Prisma.sql`"userId" = ${among.userId} AND handler = ${among.handler}`;
  const [taken] = await db().$queryRaw<Delivery[]>`
    UPDATE ${table("Delivery")} SET tries = tries + 1, "leasedUntil" = now() + make_interval(secs => ${LEASE_SECONDS})
    WHERE id = (SELECT id FROM ${table("Delivery")} WHERE ${matching} AND ${isPending()} ORDER BY position LIMIT 1)
      AND ${isReady}
    RETURNING *`;
  return taken;
}

export async function markDelivered({ id, event, userId, handler, position }: Delivery): Promise<void> {
  // Retried after a deletion, an event that was given up or held would bring back what the handler has just removed.
  const overtaken = event === "userDeleted" ? [{ userId, handler, position: { lt: position } }] : [];
  await db().delivery.deleteMany({ where: { OR: [{ id }, ...overtaken] } });
}

/** A handler that `isRunning` still keeps its lease. A failure that `isFinal` gets no further try. */
export type Failure = { isRunning?: boolean; isFinal?: boolean };

/** Sets the next try, and says whether there is none. */
export async function markFailed({ id, tries }: Delivery, error: string, failure: Failure): Promise<boolean> {
  const { isRunning = false, isFinal = false } = failure;
  const pause = Math.min(FIRST_PAUSE_SECONDS * 2 ** (tries - 1), LONGEST_PAUSE_SECONDS);
  const [saved] = await db().$queryRaw<Pick<Delivery, "dueAt">[]>`
    UPDATE ${table("Delivery")} SET
      error = ${seal(error, place("error", id))},
      "leasedUntil" = CASE WHEN ${isRunning} THEN now() + make_interval(secs => ${HUNG_SECONDS}) END,
      "dueAt" = CASE WHEN ${!isFinal} AND "createdAt" > now() - make_interval(hours => ${GIVE_UP_HOURS})
        THEN now() + make_interval(secs => ${pause}) END
    WHERE id = ${id} AND tries = ${tries} AND "leasedUntil" IS NOT NULL
    RETURNING "dueAt"`;
  return saved?.dueAt === null;
}
