import { setTimeout as sleep } from "node:timers/promises";
import type { Password } from "#prisma-client";
import { networkOf } from "@/lib/http/limits/by-ip";
import { findKnownBrowsers } from "@/lib/http/limits/known-browser";
import { defineLimit } from "@/lib/http/limits/limit";
import { passwordStreak } from "@/lib/http/limits/streak";
import { type Result, refuse } from "@/lib/http/refusal";
import { isBusy } from "@/lib/http/take-turn";
import { type Visit, whoTried } from "@/lib/http/visit";
import { parseEmailAddress } from "@/lib/mail/address";
import { config } from "@/lib/platform/config/config";
import { db, type Transaction } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { audit } from "@/lib/users/audit/audit";
import { hashPassword, hashQueue, isOutdated, matchesHash } from "./password-hash";
import {
  countPassword,
  endPasswordStreaks,
  type Guesser,
  noteRightPassword,
  noteWrongPassword,
  passwordStreakOf,
  refusePaused,
  uncountPassword,
} from "./password-limits";

/** Longer than any usual hash takes, imported ones included, so that every wrong password takes the same time. */
const WRONG_PASSWORD_MS = 250;

const guessesByIp = defineLimit({ name: "password-guesses-ip", on: "guesses", max: 50, minutes: 15 });

/** `setAt` tells this password from the user's next: see `isStillPassword`. */
type Proven = { userId: string; setAt: number };

/** The proof for the pipeline. It says nothing of locks or second factors, which the pipeline checks. */
export async function provePassword(emailOrUserName: string, password: string, visit: Visit): Promise<Result<Proven>> {
  if (!config().passwords) return refuse("passwords_off");
  const name = emailOrUserName.trim().toLowerCase();
  const email = parseEmailAddress(emailOrUserName) ?? name;
  if (!name || !password) return refuse("password_missing");

  const answerAt = sleep(WRONG_PASSWORD_MS);
  const stored = await findPassword(email, name);
  const known = await findKnownTo(stored?.userId, visit);
  const streak = stored ? passwordStreakOf(stored.user) : passwordStreak(email);

  const network = known ? null : networkOf(visit.ip);
  const allowed = await guessesByIp.spend(network);
  let isWrong = false;
  try {
    if (!allowed.ok) return allowed;
    const proven = await guess({ streak, known }, stored, password, visit);
    isWrong = !proven.ok;
    if (isWrong) await answerAt;
    return proven;
  } finally {
    // If a password that was never checked counted, a rush of right ones from one office would shut the office out.
    if (!isWrong) await guessesByIp.refund(network);
  }
}

/** For a user who is signed in. Wrong guesses count as they do at sign-in. */
export async function proveCurrentPassword(userId: string, password: string, visit: Visit): Promise<Result> {
  const stored = await db().password.findUnique({ where: { userId }, include: { user: true } });
  if (!stored) return refuse("wrong_current_password");
  const known = await findKnownTo(userId, visit);
  const proven = await guess({ streak: passwordStreakOf(stored.user), known }, stored, password, visit);
  return !proven.ok && proven.error === "wrong_password" ? refuse("wrong_current_password") : proven;
}

/**
 * Ask this once the session is stored. A reset that overtakes a sign-in cannot end a session that does not exist yet,
 * so either the reset finds the session, or this finds the reset. FOR SHARE waits for one that is under way.
 */
export async function isStillPassword({ userId, setAt }: Proven): Promise<boolean> {
  const [stored] = await db().$queryRaw<{ updatedAt: Date }[]>`
    SELECT "updatedAt" FROM ${table("Password")} WHERE "userId" = ${userId} FOR SHARE`;
  return stored?.updatedAt.getTime() === setAt;
}

/** Stores a hash from `hashPassword`. Guesses at the old password no longer count. */
export async function savePassword(tx: Transaction, userId: string, hash: string): Promise<void> {
  await tx.password.upsert({ where: { userId }, create: { userId, hash }, update: { hash } });
  await endPasswordStreaks(tx, await tx.user.findUniqueOrThrow({ where: { id: userId } }));
}

async function findPassword(email: string, userName: string) {
  const found = await db().password.findMany({
    where: { user: { OR: [{ email }, { userName }] } },
    include: { user: true },
  });
  // An imported user name can look like an address. Whoever has proven that address comes first.
  return found.find(({ user }) => user.email === email) ?? found[0];
}

async function findKnownTo(userId: string | undefined, visit: Visit) {
  return (await findKnownBrowsers(visit)).find((browser) => browser.userId === userId);
}

async function guess(
  guesser: Guesser,
  stored: Password | undefined,
  password: string,
  visit: Visit,
): Promise<Result<Proven>> {
  const counted = await countPassword(guesser);
  if (!counted.ok) return { ...counted, cause: counted.cause ?? whoTried(stored?.userId, visit) };

  const matches = await hashQueue
    .admit(guesser.known?.userId, () => matchesHash(stored?.hash, password))
    .catch(async (error) => {
      if (isBusy(error)) await uncountPassword(guesser);
      throw error;
    });
  if (!matches || !stored) {
    await noteWrongPassword(guesser);
    // What was typed as the name stays out of the log, since it is sometimes the password.
    const event = { userId: stored?.userId, method: "password", ip: visit.ip };
    await audit({ ...event, type: "sign_in_refused", details: { error: "wrong_password" } });
    if (!counted.pausesUntil) return refuse("wrong_password");
    await audit({ ...event, type: "passwords_paused", details: { until: counted.pausesUntil.toISOString() } });
    return refusePaused(counted.pausesUntil);
  }

  const { userId, hash, updatedAt } = stored;
  await noteRightPassword(guesser);
  if (isOutdated(hash)) {
    // On condition of the old hash, lest this undo a change made meanwhile.
    const data = { hash: await hashPassword(password), updatedAt };
    await db().password.updateMany({ where: { userId, hash }, data });
  }
  return { ok: true, userId, setAt: updatedAt.getTime() };
}
