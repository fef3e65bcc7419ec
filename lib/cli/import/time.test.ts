import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTime } from "./time";

const runs = { seed: 6, numRuns: 500 };

test.each([
  "2026-03-21T14:34:56.0000000+00:00",
  "2026-03-21 15:34:56.0000000 +01:00",
  "2026-03-21 09:34:56-05",
  "2026/03/21 14:34:56",
  "21.03.2026 14:34:56",
  "3/21/2026 2:34:56 PM +00:00",
  "21/03/2026 14:34:56",
  "Mar 21 2026  2:34:56PM",
  "21-Mar-2026 14:34:56 UTC",
])("%s is read in UTC", (text) => {
  expect(parseTime(text)).toEqual(new Date("2026-03-21T14:34:56Z"));
});

test("day and month are never guessed", () => {
  expect(parseTime("01/02/2026")).toBe("ambiguous");
  expect(parseTime("01/02/2026", "dmy")).toEqual(new Date("2026-02-01"));
  expect(parseTime("01/02/2026", "mdy")).toEqual(new Date("2026-01-02"));
});

test.each(["2026-02-30", "12/31/99", "46082.5", "34:56.1", "2026-03-01 25:00", "1 Foo 2026"])(
  "%s is no time",
  (text) => {
    expect(parseTime(text)).toBe("invalid");
  },
);

test.each(["infinity", "9999-12-31 23:59:59.9999999 -08:00", "10000-01-01 00:59:59.999999+01"])(
  "%s is a ban",
  (text) => {
    expect(parseTime(text)).toEqual(new Date("9999-12-31T23:59:59.999Z"));
  },
);

test("any moment survives .NET's round-trip format, in any zone", () => {
  const moment = fc.date({ min: new Date("0001-01-02"), max: new Date("9999-12-30"), noInvalidDate: true });
  fc.assert(
    fc.property(moment, fc.integer({ min: -12, max: 14 }), (date, hours) => {
      const zone = `${hours < 0 ? "-" : "+"}${String(Math.abs(hours)).padStart(2, "0")}:00`;
      const text = new Date(date.getTime() + hours * 3_600_000).toISOString().replace("Z", `9999${zone}`);
      expect(parseTime(text)).toEqual(date);
    }),
    runs,
  );
});
