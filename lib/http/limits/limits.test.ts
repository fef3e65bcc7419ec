import { expect, test } from "vitest";
import { db } from "@/lib/platform/db/client";
import { useSettings } from "@/lib/testing/world";
import { networkOf } from "./by-ip";
import { defineLimit } from "./limit";
import { countGuess, endStreak, FOREVER, passwordStreak, secondFactorStreak } from "./streak";

const minutesTo = (time: Date) => Math.round((time.getTime() - Date.now()) / 60_000);

test("every fifth wrong guess starts a longer pause, and the hundredth one that does not end", async () => {
  const pauses: Record<number, number | "forever"> = {};
  for (let n = 1; n <= 100; n++) {
    const guess = await countGuess("long");
    if (!guess.allowed) throw new Error(`Guess ${n} was refused.`);
    if (!guess.pausesUntil) continue;
    pauses[n] = guess.pausesUntil < FOREVER ? minutesTo(guess.pausesUntil) : "forever";
    expect(await countGuess("long")).toEqual({ allowed: false, until: guess.pausesUntil });
    if (n < 100) await db().streak.updateMany({ data: { pausedUntil: new Date(0) } });
  }
  expect(Object.keys(pauses)).toHaveLength(20);
  expect(pauses).toMatchObject({ 5: 5, 10: 10, 15: 20, 45: 1280, 50: 1440, 95: 1440, 100: "forever" });
});

test("ending the streak of passwords leaves that of second factors", async () => {
  const streaks = [passwordStreak("same"), secondFactorStreak("same")];
  for (let n = 0; n < 5; n++) await Promise.all(streaks.map(countGuess));
  await endStreak([passwordStreak("same")]);
  expect(await Promise.all(streaks.map(countGuess))).toMatchObject([{ allowed: true }, { allowed: false }]);
});

test("a limit is shared through the database, says when it ends, and then starts afresh", async () => {
  const define = () => defineLimit({ name: "shared", on: "requests", max: 1, minutes: 10 });
  expect(await define().spend("key")).toEqual({ ok: true });
  const refused = await define().spend("key");
  expect(!refused.ok && refused.until && minutesTo(refused.until)).toBe(10);
  expect(await define().spend("another key")).toEqual({ ok: true });
  await db().rateLimit.updateMany({ data: { expire: 1 } });
  expect(await define().spend("key")).toEqual({ ok: true });
});

test.each([
  ["requests", true],
  ["guesses", false],
] as const)("with AUTH_RATE_LIMIT=off, a limit on %s is lifted: %s", async (on, ok) => {
  useSettings({ AUTH_RATE_LIMIT: "off" });
  const limit = defineLimit({ name: on, on, max: 1, minutes: 1 });
  await limit.spend("key");
  expect(await limit.spend("key")).toMatchObject({ ok });
});

test("an IPv6 /64 is one client, and an IPv4 address is one in either spelling", () => {
  expect(networkOf("2001:db8:0:1::1")).toBe(networkOf("2001:DB8:0:1:ffff::2"));
  expect(networkOf("2001:db8:0:1::1")).not.toBe(networkOf("2001:db8:0:2::1"));
  expect(networkOf("::ffff:192.0.2.1")).toBe(networkOf("192.0.2.1"));
  expect(networkOf("::ffff:192.0.2.1")).not.toBe(networkOf("::ffff:192.0.2.2"));
});
