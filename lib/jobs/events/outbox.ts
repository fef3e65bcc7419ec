import { randomUUID } from "node:crypto";
import { type Delivery, Prisma } from "#prisma-client";
import { seal, unseal } from "@/lib/platform/crypto/seal";
import { db, type Transaction } from "@/lib/platform/db/client";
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
  { event, userId, data }: { event: string; userId: string | null; data: object },
  handlers: string[],
): Promise<string[]> {
  const eventId = randomUUID();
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

/** One delivery, or all that one handler gets about one user. */
export type Among = { id: string } | { userId: string; handler: string };

function matching(among?: Among) {
  if (!among) return Prisma.sql`true`;
  if ("id" in among) return Prisma.sql`id = ${among.id}`;
  return Prisma.sql`"userId" = ${among.userId} AND handler = ${among.handler}`;
}

/** Leases a delivery that is due, and that waits for no earlier one. */
export async function takeNext(among?: Among): Promise<Delivery | undefined> {
  const [taken] = await db().$queryRaw<Delivery[]>`
    UPDATE ${table("Delivery")} SET tries = tries + 1, "leasedUntil" = now() + make_interval(secs => ${LEASE_SECONDS})
    WHERE id = (
      SELECT id FROM ${table("Delivery")} AS this
      WHERE ${matching(among)} AND "dueAt" <= now() AND ("leasedUntil" IS NULL OR "leasedUntil" < now())
        AND NOT EXISTS (
          SELECT FROM ${table("Delivery")} AS earlier
          WHERE earlier."userId" = this."userId" AND earlier.handler = this.handler
            AND earlier.position < this.position AND earlier."dueAt" IS NOT NULL
        )
      ORDER BY "dueAt" LIMIT 1 FOR UPDATE SKIP LOCKED
    )
    RETURNING *`;
  return taken;
}

export async function markDelivered({ id, event, userId, handler, position }: Delivery): Promise<void> {
  // Retried after a deletion, an event that was given up would bring back what the handler has just removed.
  const overtaken = event === "userDeleted" ? [{ userId, handler, position: { lt: position }, dueAt: null }] : [];
  await db().delivery.deleteMany({ where: { OR: [{ id }, ...overtaken] } });
}

/** Sets the next try, and says whether there is none. A handler that is still running keeps its lease. */
export async function markFailed({ id, tries }: Delivery, error: string, isRunning: boolean): Promise<boolean> {
  const pause = Math.min(FIRST_PAUSE_SECONDS * 2 ** (tries - 1), LONGEST_PAUSE_SECONDS);
  const [saved] = await db().$queryRaw<Pick<Delivery, "dueAt">[]>`
    UPDATE ${table("Delivery")} SET
      error = ${seal(error, place("error", id))},
      "leasedUntil" = CASE WHEN ${isRunning} THEN now() + make_interval(secs => ${HUNG_SECONDS}) END,
      "dueAt" = CASE WHEN "createdAt" > now() - make_interval(hours => ${GIVE_UP_HOURS})
        THEN now() + make_interval(secs => ${pause}) END
    WHERE id = ${id} AND tries = ${tries} AND "leasedUntil" IS NOT NULL
    RETURNING "dueAt"`;
  return saved?.dueAt === null;
}
