// Prisma's adapter sends times without an offset, and drops the offset of those that it reads. So it is right only on a
// connection in UTC. `pg` itself takes a time without an offset to be in the zone of the process.
import pg from "pg";
import { BoundedClient } from "./bounded-client";

/** `pg` has a setting for this, but it would hold for the app's own connections too. */
function datesInUtc(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(datesInUtc);
  // PostgreSQL takes no sign before a year above 9999.
  return value instanceof Date ? value.toISOString().replace(/^\+0*/, "") : value;
}

/**
 * A connection in UTC, whatever zone the server, the database or the role has. `TimeZone` is one of the few start-up
 * parameters that PgBouncer keeps for each client, and puts in place on whichever backend serves it.
 */
export class UtcClient extends BoundedClient {
  /** `pg` calls this for the parameters of its start-up message. */
  getStartupConf(): Record<string, string> {
    return { ...Reflect.get(pg.Client.prototype, "getStartupConf").call(this), TimeZone: "UTC" };
  }

  // biome-ignore lint/suspicious/noExplicitAny: This passes on all the overloads of `pg`.
  override query(query: any, ...rest: unknown[]): any {
    const hasValues = query?.values && !query.submit;
    return super.query(hasValues ? { ...query, values: datesInUtc(query.values) } : query, ...rest.map(datesInUtc));
  }
}

const { DATE, TIMESTAMP, TIMESTAMPTZ } = pg.types.builtins;
const [TEXT_ARRAY, TIMESTAMP_ARRAY, DATE_ARRAY] = [1009, 1115, 1182];

const parseTime = pg.types.getTypeParser(TIMESTAMPTZ);
const parseList = pg.types.getTypeParser(TEXT_ARRAY as number);
const parseInUtc = (text: string) =>
  parseTime(text.replace(/^([\d-]{10,})( [\d:.]+)?/, (_, day, time = " 00:00:00") => `${day}${time}+00`));

type Nested = string | null | Nested[];
const parseEach = (value: Nested): unknown =>
  Array.isArray(value) ? value.map(parseEach) : value && parseInUtc(value);

/** Reads `date` and `timestamp` columns as UTC, as Prisma does. */
export const utcTypes = new pg.TypeOverrides();
for (const type of [DATE, TIMESTAMP]) utcTypes.setTypeParser(type, parseInUtc);
for (const type of [DATE_ARRAY, TIMESTAMP_ARRAY]) utcTypes.setTypeParser(type, (text) => parseEach(parseList(text)));
