import type { User } from "#prisma-client";
import { type KnownBrowser, knownBrowserIds } from "@/lib/http/limits/known-browser";
import { defineLimit } from "@/lib/http/limits/limit";
import {
  browserStreak,
  countGuess,
  endStreak,
  endStreakUnlessPaused,
  FOREVER,
  passwordStreak,
  uncountGuess,
} from "@/lib/http/limits/streak";
import { type Refusal, type Result, refuse } from "@/lib/http/refusal";
import type { Transaction } from "@/lib/platform/db/client";

/** Whoever can sign in some other way can make known browsers at will. One browser's pauses allow it 45 in a day. */
const guessesByKnownBrowsers = defineLimit({
  name: "password-guesses-known",
  on: "guesses",
  max: 50,
  minutes: 24 * 60,
});

/** `streak` is the one that every browser shares. A known browser is stopped only by one of its own. */
export type Guesser = { streak: string; known?: KnownBrowser };

/**
 * A user has one streak, by whichever name they come. An address with no user has one too, and looks the same.
 * The user name is no key: it may be another's address, and a right password would then end that user's streak.
 */
export const passwordStreakOf = ({ id, email }: User) => passwordStreak(email ?? id);

const ownStreak = ({ streak, known }: Guesser) => (known ? browserStreak(known.id) : streak);

/** Counts a password as wrong before it is checked. With `pausesUntil`, this is the last try before a pause. */
export async function countPassword(guesser: Guesser): Promise<Result<{ pausesUntil: Date | null }>> {
  const counted = await countGuess(ownStreak(guesser));
  if (!counted.allowed) return refusePaused(counted.until);
  const allowed = await guessesByKnownBrowsers.spend(guesser.known?.userId ?? null);
  if (allowed.ok) return { ok: true, pausesUntil: counted.pausesUntil };
  await uncountPassword(guesser);
  return allowed;
}

/** For a password that was never checked. */
export async function uncountPassword(guesser: Guesser): Promise<void> {
  await uncountGuess(ownStreak(guesser));
  await guessesByKnownBrowsers.refund(guesser.known?.userId ?? null);
}

/** A known browser's wrong password counts for all others too, so that dropping its cookie brings no more tries. */
export async function noteWrongPassword({ streak, known }: Guesser): Promise<void> {
  if (known) await countGuess(streak);
}

/** A pause that strangers have earned stays, or each of the user's sign-ins would give them new tries. */
export async function noteRightPassword(guesser: Guesser): Promise<void> {
  await endStreak([ownStreak(guesser)]);
  if (!guesser.known) return;
  await endStreakUnlessPaused(guesser.streak);
  await guessesByKnownBrowsers.refund(guesser.known.userId);
}

/** Forgets the wrong passwords of all browsers. */
export async function endPasswordStreaks(tx: Transaction, user: User): Promise<number> {
  const streaks = [passwordStreakOf(user), ...(await knownBrowserIds(tx, user.id)).map(browserStreak)];
  const ended = await endStreak(streaks, tx);
  await guessesByKnownBrowsers.lift(user.id, tx);
  return ended;
}

export function refusePaused(until: Date): Refusal {
  return until < FOREVER ? refuse("passwords_paused", { until }) : refuse("passwords_stopped");
}
