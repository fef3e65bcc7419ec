import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import type { EventType } from "@/lib/texts";

export const ACTIVITY_DAYS = 14;
const DAY_MS = 86_400_000;

const measures = {
  signed_in: "signIns",
  sign_in_refused: "failures",
  second_factor_refused: "failures",
  grant_dead: "deadGrants",
} as const satisfies Partial<Record<EventType, string>>;

export type Measure = (typeof measures)[keyof typeof measures];
export type Day = { day: Date } & Record<Measure, number>;
export type Activity = { method: string; days: Day[] };

/** Sign-ins, failures and dead grants of each method, for every UTC day up to today. */
export async function findActivity(): Promise<Activity[]> {
  const first = Math.floor(Date.now() / DAY_MS) - ACTIVITY_DAYS + 1;
  const rows = await db().$queryRaw<{ method: string; type: keyof typeof measures; day: number; count: number }[]>`
    SELECT method, type, day - DATE '1970-01-01' AS day, sum(count)::int AS count
    FROM ${table("EventCount")}
    WHERE type = ANY(${Object.keys(measures)}) AND day >= DATE '1970-01-01' + ${first}::int
    GROUP BY 1, 2, 3 HAVING sum(count) > 0 ORDER BY 1`;

  return [...new Set(rows.map(({ method }) => method))].map((method) => ({
    method,
    days: Array.from({ length: ACTIVITY_DAYS }, (_, index) => {
      const day = { day: new Date((first + index) * DAY_MS), signIns: 0, failures: 0, deadGrants: 0 };
      for (const row of rows) {
        if (row.method === method && row.day === first + index) day[measures[row.type]] += row.count;
      }
      return day;
    }),
  }));
}
