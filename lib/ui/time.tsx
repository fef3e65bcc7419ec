import { useClock } from "#texts";

/** A visitor's language, and their time zone once it is known. A page's `t` is one. */
export type Clock = { locale: string; timeZone?: string };

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const dayIn = (date: Date, locale: string, timeZone = "UTC") =>
  date.toLocaleDateString(locale, { dateStyle: "medium", timeZone });

/** With only a language, it is the day in UTC. So is a date at exactly midnight UTC, which is how a DATE column is read. */
export function formatDay(date: Date, clock: Clock | string = "en"): string {
  if (typeof clock === "string") return dayIn(date, clock);
  if (date.getTime() % DAY === 0) return dayIn(date, clock.locale);
  return clock.timeZone ? dayIn(date, clock.locale, clock.timeZone) : `${dayIn(date, clock.locale)} UTC`;
}

/** The day, the time and the zone's name. It fits into a sentence, after a word such as "until". */
export function formatTime(date: Date, clock: Clock | string = "en"): string {
  const { locale, timeZone }: Clock = typeof clock === "string" ? { locale: clock } : clock;
  const style = timeZone
    ? ({ hour: "numeric", minute: "2-digit", timeZoneName: "short", timeZone } as const)
    : ({ timeStyle: "short", hourCycle: "h23", timeZone: "UTC" } as const);
  return `${dayIn(date, locale, timeZone)}, ${date.toLocaleTimeString(locale, style)}${timeZone ? "" : " UTC"}`;
}

/** "5 minutes ago" or "in 3 hours" within a day of now, and else the time. A page without a zone may be a static one. */
export function formatRelative(date: Date, clock: Clock, now = Date.now()): string {
  const ahead = date.getTime() - now;
  if (!clock.timeZone || Math.abs(ahead) >= DAY) return formatTime(date, clock);
  const words = new Intl.RelativeTimeFormat(clock.locale, { numeric: "auto" });
  if (Math.abs(ahead) < MINUTE) return words.format(0, "second");
  if (Math.abs(ahead) < HOUR) return words.format(Math.trunc(ahead / MINUTE), "minute");
  return words.format(Math.trunc(ahead / HOUR), "hour");
}

/** A time that stands alone. It is relative when recent, unless it is `exact`. */
export function Time({ value, dayOnly, exact }: { value: Date; dayOnly?: boolean; exact?: boolean }) {
  const clock = useClock();
  const format = dayOnly ? formatDay : exact ? formatTime : formatRelative;
  return (
    // In a client component, a minute may pass between the server's drawing and the browser's.
    <time
      dateTime={value.toISOString()}
      title={format === formatRelative ? formatTime(value, clock) : undefined}
      className="ly:whitespace-nowrap"
      suppressHydrationWarning
    >
      {format(value, clock)}
    </time>
  );
}
