import type { Prisma } from "#prisma-client";
import { db } from "@/lib/platform/db/client";
import { type EventType, t as english, messages } from "@/lib/texts";

export type EventFilter = {
  userId?: string;
  /** A user's id, or `service`, `cli` or `system`. */
  actor?: string;
  type?: string;
  target?: string;
  /** The first moment that counts, and the first that does not. */
  since?: Date;
  until?: Date;
  before?: bigint;
  limit?: number;
};

/** Newest first. `next` is the `before` of the following page, if there is one. */
export async function findEvents(filter: EventFilter) {
  const { userId, actor, type, target, since, until, limit } = filter;
  const isByTime = (since ?? until) !== undefined && userId === undefined && actor === undefined;
  const { where, orderBy } = isByTime ? await byTime(filter) : byId(filter);
  const found = await db().auditEvent.findMany({
    where: { userId, actor, type, target, at: { gte: since, lt: until }, ...where },
    orderBy,
    take: limit === undefined ? undefined : limit + 1,
  });
  const events = found.slice(0, limit);
  return { events, next: found.length > events.length ? events.at(-1)?.id : undefined };
}

type Order = { where: Prisma.AuditEventWhereInput; orderBy: Prisma.AuditEventOrderByWithRelationInput[] };

// Asked for `type = x ORDER BY id`, PostgreSQL may walk the whole log by id in the hope of early matches. A range of
// one value, sorted by that column too, finds the same rows and leaves it only the filter's own index.
function byId(filter: EventFilter): Order {
  const columns = filter.userId === undefined ? (["target", "actor", "type"] as const) : (["type", "userId"] as const);
  const column = columns.find((each) => filter[each] !== undefined);
  const id = { lt: filter.before };
  if (!column) return { where: { id }, orderBy: [{ id: "desc" }] };
  const value = filter[column];
  return { where: { id, [column]: { gte: value, lte: value } }, orderBy: [{ [column]: "desc" }, { id: "desc" }] };
}

/** In the order of ids, a day long ago would be reached only past every later event. */
async function byTime({ before }: EventFilter): Promise<Order> {
  const orderBy: Order["orderBy"] = [{ at: "desc" }, { id: "desc" }];
  const last = before === undefined ? null : await db().auditEvent.findUnique({ where: { id: before } });
  if (!last) return { where: { id: { lt: before } }, orderBy };
  return { where: { AND: { at: { lte: last.at } }, OR: [{ at: { lt: last.at } }, { id: { lt: last.id } }] }, orderBy };
}

/** The log outlives the code that wrote it, so a type may have no text any more. */
export function eventText(type: string, t = english): string {
  return Object.hasOwn(messages.events, type) ? t(`events.${type as EventType}`) : type;
}

/** Whether an actor is one of those that are no user. */
export function isProgram(actor: string): actor is "service" | "cli" | "system" {
  return ["service", "cli", "system"].includes(actor);
}
