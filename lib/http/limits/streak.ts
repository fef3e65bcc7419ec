import { hashToken } from "@/lib/platform/crypto/random";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";

/** Wrong guesses from one pause to the next. */
export const TRIES = 5;
const FIRST_PAUSE_MINUTES = 5;
const MAX_PAUSE_MINUTES = 24 * 60;
/** NIST SP 800-63B-4 §3.2.2. */
const MAX_IN_A_ROW = 100;

/** The end of a lock or a pause that only a person can lift. */
export const FOREVER = new Date("9999-12-31T00:00:00Z");

/** With `pausesUntil`, this is the last try before a pause. */
export type Guess = { allowed: true; pausesUntil: Date | null } | { allowed: false; until: Date };

export const passwordStreak = (emailOrUserId: string) => `password ${emailOrUserId}`;
export const browserStreak = (knownBrowserId: string) => `known-browser ${knownBrowserId}`;
export const secondFactorStreak = (userId: string) => `second-factor ${userId}`;

/**
 * Counts a guess as wrong before it is checked, so that simultaneous guesses get no more tries than sequential ones.
 * Every fifth starts a pause, twice as long as the last. `endStreak` takes all that back for a right guess.
 */
export async function countGuess(streak: string): Promise<Guess> {
  const key = hashToken(streak);
  const [counted] = await db().$queryRaw<{ pausedUntil: Date | null }[]>`
    INSERT INTO ${table("Streak")} AS old (key, failures) VALUES (${key}, 1)
    ON CONFLICT (key) DO UPDATE SET failures = old.failures + 1, "updatedAt" = now(), "pausedUntil" = CASE
      WHEN old.failures + 1 >= ${MAX_IN_A_ROW} THEN ${FOREVER}::timestamptz
      WHEN (old.failures + 1) % ${TRIES} = 0 THEN
        now() + least(${FIRST_PAUSE_MINUTES} * 2 ^ (old.failures / ${TRIES}), ${MAX_PAUSE_MINUTES}) * interval '1 minute'
    END
    WHERE old."pausedUntil" IS NULL OR old."pausedUntil" <= now()
    RETURNING "pausedUntil"`;
  if (counted) return { allowed: true, pausesUntil: counted.pausedUntil };
  const paused = await db().streak.findUnique({ where: { key } });
  return { allowed: false, until: paused?.pausedUntil ?? new Date() };
}

/** Takes back a guess that was never checked, and the pause that it has helped to start. */
export async function uncountGuess(streak: string): Promise<void> {
  const key = hashToken(streak);
  const data = { failures: { decrement: 1 }, pausedUntil: null };
  await db().streak.updateMany({ where: { key, failures: { gt: 0 } }, data });
  await db().streak.deleteMany({ where: { key, failures: 0 } });
}

export async function endStreakUnlessPaused(streak: string): Promise<void> {
  await db().streak.deleteMany({
    where: { key: hashToken(streak), OR: [{ pausedUntil: null }, { pausedUntil: { lte: new Date() } }] },
  });
}

export async function endStreak(streaks: string[], tx: Transaction = db()): Promise<number> {
  return (await tx.streak.deleteMany({ where: { key: { in: streaks.map(hashToken) } } })).count;
}
