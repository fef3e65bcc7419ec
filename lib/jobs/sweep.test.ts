import { expect, test } from "vitest";
import { browserStreak, FOREVER, passwordStreak, secondFactorStreak } from "@/lib/http/limits/streak";
import { hashToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { useConfig } from "@/lib/testing/world";
import { createPasswordUser } from "@/tools/testing/passwords";
import { sweep } from "./sweep";

const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000);
const runSweep = () => sweep.run({ signal: new AbortController().signal });

test("old pauses are swept for addresses with no user, and never for a user", async () => {
  const { id, email } = await createPasswordUser({ email: "zoë@example.com" });
  const nameOnly = await createPasswordUser({ email: null, userName: "omar" });
  const live = await db().knownBrowser.create({ data: { tokenHash: "live", userId: id, expiresAt: daysAgo(-1) } });
  const spent = await db().knownBrowser.create({ data: { tokenHash: "spent", userId: id, expiresAt: daysAgo(1) } });
  const kept = [
    ...[email, nameOnly.id].map(passwordStreak),
    secondFactorStreak(id),
    ...[id, live.id].map(browserStreak),
  ];
  const swept = [passwordStreak("nobody@example.com"), secondFactorStreak("deleted"), browserStreak(spent.id)];
  const row = (streak, days) => ({
    key: hashToken(streak),
    failures: 100,
    pausedUntil: FOREVER,
    updatedAt: daysAgo(days),
  });
  await db().streak.createMany({ data: [...[...kept, ...swept].map((streak) => row(streak, 31)), row("recent", 29)] });

  await runSweep();
  const keys = (await db().streak.findMany()).map(({ key }) => key);
  expect(keys.sort()).toEqual([...kept, "recent"].map(hashToken).sort());
  expect(await db().knownBrowser.findMany()).toEqual([live]);
});

test("refusals with no user are kept for 30 days, and other events for good", async () => {
  useConfig({ audit: undefined });
  await db().auditEvent.createMany({
    data: [
      { type: "sign_in_refused", at: daysAgo(31) },
      { type: "passwords_paused", at: daysAgo(31) },
      { type: "sign_in_refused", at: daysAgo(29), method: "kept" },
      { type: "sign_in_refused", at: daysAgo(400), userId: "a user", method: "kept" },
      { type: "an_owners_event", at: daysAgo(400), method: "kept" },
    ],
  });
  await runSweep();
  expect((await db().auditEvent.findMany()).map(({ method }) => method)).toEqual(["kept", "kept", "kept"]);
});

test("of a flood, only the newest 100,000 rows are kept", async () => {
  await db().streak.deleteMany();
  await db().$executeRaw`
    INSERT INTO ${table("Streak")} (key, failures, "updatedAt")
    SELECT n::text, 5, now() - n * interval '1 second' FROM generate_series(1, 100010) n`;
  await runSweep();
  expect(await db().streak.count()).toBe(100_000);
  expect(await db().streak.findMany({ where: { key: { in: ["1", "100001"] } } })).toMatchObject([{ key: "1" }]);
});
