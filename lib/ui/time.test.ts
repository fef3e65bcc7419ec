import { expect, test } from "vitest";
import { parseTimeZone } from "@/lib/http/time-zone";
import { formatDay, formatRelative, formatTime } from "./time";

const date = new Date("2026-03-01T02:30:00Z");
const chicago = { locale: "en", timeZone: "America/Chicago" };

test("a time is in the visitor's zone, or else says that it is in UTC", () => {
  expect(formatTime(date, chicago)).toMatch(/^Feb 28, 2026, 8:30\sPM CST$/);
  expect(formatTime(date, { locale: "de", timeZone: "Europe/Berlin" })).toMatch(/^01.03.2026, 0?3:30 MEZ$/);
  for (const unknown of [undefined, "en", { locale: "en" }])
    expect(formatTime(date, unknown)).toBe("Mar 1, 2026, 02:30 UTC");
});

test("so is a day, but a calendar date does not move", () => {
  expect(formatDay(date, chicago)).toBe("Feb 28, 2026");
  expect(formatDay(date, { locale: "en" })).toBe("Mar 1, 2026 UTC");
  expect(formatDay(date)).toBe("Mar 1, 2026");
  expect(formatDay(new Date("2026-03-01"), chicago)).toBe("Mar 1, 2026");
});

test("a time within a day of now is relative, once the zone is known", () => {
  const after = (seconds, clock = chicago) => formatRelative(date, clock, date.getTime() + seconds * 1000);
  expect([59, 60, 3599, 86_399, -7200].map((seconds) => after(seconds))).toEqual([
    "now",
    "1 minute ago",
    "59 minutes ago",
    "23 hours ago",
    "in 2 hours",
  ]);
  expect(after(86_400)).toBe(formatTime(date, chicago));
  expect(after(60, { locale: "en" })).toBe(formatTime(date));
});

test("a cookie that names no zone is ignored", () => {
  expect(["Europe/Berlin", "Mars/Olympus", "", undefined].map(parseTimeZone)).toEqual([
    "Europe/Berlin",
    undefined,
    undefined,
    undefined,
  ]);
});
