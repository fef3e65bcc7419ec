import { DateTime } from "luxon";

/** The moment at which a zone's clocks show a time such as `2030-01-31T20:00`, or at which a day begins there. */
export function fromLocalTime(typed: string, zone = "UTC", { days = 0 } = {}): Date {
  return DateTime.fromISO(typed, { zone }).plus({ days }).toJSDate();
}
