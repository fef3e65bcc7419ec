import { type Result, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { config } from "@/lib/platform/config/config";
import type { BotCheck } from "@/lib/platform/config/types";
import { spendSpareMail } from "@/lib/sign-in/codes/code-limits";
import type { PausedAt } from "@/lib/sign-in/paused-form";
import { needsCheck } from "./mail-or-check";
import { spendProof } from "./proof-of-work";

const VERIFY_MS = 10_000;

type Fields = { proof: string; [name: string]: unknown };

/** Takes the form of /sign-in/check. Without a proof, a visitor goes on unchecked if the site is quiet again. */
export async function passCheck(
  fields: Fields,
  attempt: PausedAt<"check" | "code">,
  visit: Visit,
): Promise<Result<{ isChecked: boolean }>> {
  const { botCheck } = config();
  let passed: Result;
  if (botCheck) passed = await askOwner(botCheck, fields, visit);
  else if (fields.proof) passed = await spendProof(fields.proof, attempt);
  else if (await needsCheck(attempt.pause, visit)) passed = await passWithoutScript(attempt);
  else return { ok: true, isChecked: false };
  return passed.ok ? { ok: true, isChecked: true } : passed;
}

async function askOwner(botCheck: BotCheck, fields: Fields, { ip }: Visit): Promise<Result> {
  try {
    const answer = await botCheck.verify({ fields, ip, signal: AbortSignal.timeout(VERIFY_MS) });
    return answer === true ? { ok: true } : refuse("check_failed");
  } catch (cause) {
    return refuse("check_unavailable", { cause });
  }
}

async function passWithoutScript({ pause }: PausedAt<"check" | "code">): Promise<Result> {
  const spare = await spendSpareMail(pause.mail);
  return spare.ok ? spare : { ...spare, error: "check_needs_script" };
}
