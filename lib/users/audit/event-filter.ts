import * as z from "zod";
import { storableText } from "@/lib/http/json";
import { findUserId } from "@/lib/users/find-user";
import { fromLocalTime } from "@/lib/users/local-time";
import { type EventFilter, findEvents, isProgram } from "./find-events";

const text = z
  .string()
  .trim()
  .min(1)
  .transform((typed) => storableText(typed.slice(0, 254)))
  .optional()
  .catch(undefined);
const day = z.iso.date().regex(/^(19|[2-8]\d)/);

/** A filter of the audit log as an administrator types it. `from` and `to` are days, and both count. */
export const typedFilter = z.object({ user: text, actor: text, type: text, from: text, to: text });
export type TypedFilter = z.infer<typeof typedFilter>;

type Problem = { kind: "unknownUser" | "badDay" | "backwards"; text: string };
type Found = { filter: EventFilter; problem?: undefined } | { filter?: undefined; problem: Problem };

/** Turns email addresses and user names into ids, and days in a time zone into times. */
export async function findEventFilter({ user, actor, type, from, to }: TypedFilter, zone?: string): Promise<Found> {
  const badDay = [from, to].find((each) => each !== undefined && !day.safeParse(each).success);
  if (badDay !== undefined) return { problem: { kind: "badDay", text: badDay } };
  if (from && to && to < from) return { problem: { kind: "backwards", text: to } };

  const filter: EventFilter = {
    type,
    since: from ? fromLocalTime(from, zone) : undefined,
    until: to ? fromLocalTime(to, zone, { days: 1 }) : undefined,
  };
  for (const [column, who] of [
    ["userId", user],
    ["actor", actor],
  ] as const) {
    if (who === undefined) continue;
    filter[column] = column === "actor" && isProgram(who) ? who : await findPerson(column, who);
    if (filter[column] === undefined) return { problem: { kind: "unknownUser", text: who } };
  }
  return { filter };
}

/** A deleted user's id is known only to the log. */
async function findPerson(column: "userId" | "actor", who: string): Promise<string | undefined> {
  return (await findUserId(who)) ?? (await findEvents({ [column]: who, limit: 1 })).events[0]?.[column] ?? undefined;
}
