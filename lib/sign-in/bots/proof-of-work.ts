import { randomInt } from "node:crypto";
import { type Challenge, createChallenge, verifySolution } from "altcha-lib";
import { deriveKey } from "altcha-lib/algorithms/pbkdf2";
import * as z from "zod";
import { noteOnce } from "@/lib/http/limits/one-time";
import { type Result, refuse } from "@/lib/http/refusal";
import { settings } from "@/lib/platform/config/settings";
import { countUnanswered } from "@/lib/sign-in/codes/code-limits";
import { mailLimits } from "@/lib/sign-in/codes/mail-limits";
import type { PausedAt } from "@/lib/sign-in/paused-form";

type Waiting = PausedAt<"check" | "code">;

/** The browser looks for one number below `tries`, and each try is a PBKDF2 of this many iterations. */
const ITERATIONS = 5_000;
const TRIES = { least: 500, most: 10_000 };
const CHALLENGE_MINUTES = 10;
/** The work may rise by this factor while a challenge is solved. Any more, and easy ones could be hoarded. */
const MAX_RISE = 4;

const signingKey = () => `lanyard proof of work ${settings().AUTH_SECRET[0]}`;

/** It rises evenly from the first check to the second cap. */
async function triesNow({ pause }: Waiting): Promise<number> {
  const { checkFrom, withCheckPerHour } = mailLimits();
  const share = ((await countUnanswered(pause.mail)) - checkFrom) / Math.max(withCheckPerHour - checkFrom, 1);
  return Math.round(TRIES.least + Math.min(Math.max(share, 0), 1) * (TRIES.most - TRIES.least));
}

/** Nothing is stored until it is solved. */
export async function newChallenge(attempt: Waiting): Promise<Challenge> {
  const tries = await triesNow(attempt);
  return createChallenge({
    algorithm: "PBKDF2/SHA-256",
    cost: ITERATIONS,
    counter: randomInt(tries),
    data: { attempt: attempt.id, tries },
    expiresAt: new Date(Date.now() + CHALLENGE_MINUTES * 60_000),
    deriveKey,
    hmacSignatureSecret: signingKey(),
  });
}

const proofSchema = z.object({
  challenge: z.object({
    signature: z.string(),
    parameters: z.object({
      algorithm: z.string(),
      nonce: z.string(),
      salt: z.string(),
      cost: z.number(),
      keyLength: z.number(),
      keyPrefix: z.string(),
      expiresAt: z.number(),
      data: z.object({ attempt: z.string(), tries: z.number() }),
    }),
  }),
  solution: z.object({ counter: z.number(), derivedKey: z.string() }),
});

function parseProof(text: string) {
  try {
    return proofSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** A proof is good once, for the attempt whose challenge it solves. */
export async function spendProof(text: string, attempt: Waiting): Promise<Result> {
  const failed = (cause: string) => refuse("check_failed", { cause: `The proof of work ${cause}.` });
  const proof = parseProof(text);
  if (!proof) return failed("is malformed");
  const { verified } = await verifySolution({ ...proof, deriveKey, hmacSignatureSecret: signingKey() });
  if (!verified) return failed("is wrong or has expired");

  const { nonce, expiresAt, data } = proof.challenge.parameters;
  if (data.attempt !== attempt.id) return failed("is another attempt's");
  if (data.tries * MAX_RISE < (await triesNow(attempt))) return failed("is too easy by now");
  return (await noteOnce(`proof of work ${nonce}`, new Date(expiresAt * 1000)))
    ? { ok: true }
    : failed("was used before");
}
