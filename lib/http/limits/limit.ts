import type { RateLimiterRes } from "rate-limiter-flexible";
import { type Result, refuse } from "@/lib/http/refusal";
import { schemaOf } from "@/lib/platform/config/database-schema";
import { settings } from "@/lib/platform/config/settings";
import { hashToken } from "@/lib/platform/crypto/random";
import { pool, type Transaction } from "@/lib/platform/db/client";

type Rule = {
  name: string;
  /** AUTH_RATE_LIMIT=off lifts the limits on requests, never those on guesses. */
  on: "requests" | "guesses";
  max: number;
  minutes: number;
};

const library = () => import("rate-limiter-flexible");

// The library names its statements, which a pooler may not keep for a connection.
const storeClient = { query: ({ text, values }: { text: string; values: unknown[] }) => pool().query(text, values) };

export const areRequestsLimited = () => settings().AUTH_RATE_LIMIT !== "off";

/** A counter in PostgreSQL, so that it holds across processes. */
export function defineLimit({ name, on, max, minutes }: Rule) {
  const limiter = async () =>
    new (await library()).RateLimiterPostgres({
      storeClient,
      storeType: "client",
      schemaName: schemaOf(settings().DATABASE_URL),
      tableName: "RateLimit",
      tableCreated: true,
      clearExpiredByTimeout: false,
      keyPrefix: name,
      points: max,
      duration: minutes * 60,
    });
  const isLifted = () => on === "requests" && !areRequestsLimited();

  function refusal(key: string, { msBeforeNext }: RateLimiterRes) {
    const cause = `${key} is past the limit ${name}, which allows ${max} in ${minutes} minutes.`;
    return refuse("too_many_tries", { until: new Date(Date.now() + msBeforeNext), cause });
  }

  return {
    /**
     * Call this before the work: counting first is what gives simultaneous requests no extra tries.
     * The log names a key that is refused, so never pass a secret.
     */
    async spend(key: string | null): Promise<Result> {
      if (key === null || isLifted()) return { ok: true };
      try {
        await (await limiter()).consume(hashToken(key));
        return { ok: true };
      } catch (thrown) {
        if (!(thrown instanceof (await library()).RateLimiterRes)) throw thrown;
        return refusal(key, thrown);
      }
    },

    /** Refuses if no try is left, and spends none. */
    async check(key: string): Promise<Result> {
      const counter = isLifted() ? null : await (await limiter()).get(hashToken(key));
      return counter && counter.consumedPoints >= max ? refusal(key, counter) : { ok: true };
    },

    /** How many tries are spent. */
    async count(key: string): Promise<number> {
      return isLifted() ? 0 : ((await (await limiter()).get(hashToken(key)))?.consumedPoints ?? 0);
    },

    /** Gives back every try. */
    async lift(key: string, tx: Transaction): Promise<void> {
      await tx.rateLimit.deleteMany({ where: { key: (await limiter()).getKey(hashToken(key)) } });
    },

    /** Gives back one try, for a guess that was right or a mail that never left. */
    async refund(key: string | null): Promise<void> {
      if (key !== null && !isLifted()) await (await limiter()).reward(hashToken(key));
    },
  };
}

/** One try of a limit, and the key that it is counted under. */
export type Charge = [limit: ReturnType<typeof defineLimit>, key: string | null];

/** What one limit refuses costs nothing at any of them. */
export async function spendAll(charges: Charge[]): Promise<Result> {
  for (const [index, [limit, key]] of charges.entries()) {
    const allowed = await limit.spend(key);
    if (allowed.ok) continue;
    await refundAll(charges.slice(0, index + 1));
    return allowed;
  }
  return { ok: true };
}

export async function refundAll(charges: Charge[]): Promise<void> {
  await Promise.all(charges.map(([limit, key]) => limit.refund(key)));
}

/** Gives these keys back their tries at every limit, an owner's own included. */
export async function liftLimits(keys: string[], tx: Transaction): Promise<number> {
  const where = { OR: keys.map((key) => ({ key: { endsWith: `:${hashToken(key)}` } })) };
  return (await tx.rateLimit.deleteMany({ where })).count;
}
