import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type Refusal, refusalUrl, refuse } from "@/lib/http/refusal";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { canMail } from "@/lib/mail/send";
import { isForeignKeyViolation } from "@/lib/platform/db/errors";
import { loadSession } from "@/lib/sessions/read";
import { mailOrCheck } from "@/lib/sign-in/bots/mail-or-check";
import { dropCode, hasCode } from "@/lib/sign-in/codes/code";
import { holdNewCodes } from "@/lib/sign-in/second-factor/new-codes";
import type { Attempt, Intent, Pause, Trial } from "./attempt";
import { endAttempt, pauseUrl, savePause } from "./attempt-store";
import { noteWrongAccount } from "./choose-account";
import { doneUrl } from "./destination";
import { finish } from "./finish";
import { type Outcome, runPipeline } from "./pipeline";

/** Starts a browser's attempt on its way through the pipeline, and says where the visitor goes next. */
export function begin(attempt: Omit<Attempt, "id">, visit: Visit): Promise<string> {
  return advance({ ...attempt, id: randomUUID() }, visit);
}

export async function advance(attempt: Attempt, visit: Visit): Promise<string> {
  return follow(attempt, await runPipeline(attempt, visit), visit);
}

export async function follow(attempt: Attempt, outcome: Outcome, visit: Visit): Promise<string> {
  if (outcome.kind === "paused") return wait(attempt, outcome.pause, visit);
  if (outcome.kind === "refused") {
    await endAttempt(attempt);
    return refusedUrl(attempt, outcome.refusal, visit);
  }
  const finished = await finish(attempt, outcome, visit);
  if (!finished.ok) return refusedUrl(attempt, finished, visit);
  const url = await doneUrl(attempt, outcome, visit);
  return outcome.recoveryCodes ? viaRecoveryCodes(url, outcome.recoveryCodes, visit) : url;
}

/** One who has just set up a second factor saves their recovery codes on the way. */
async function viaRecoveryCodes(url: string, recoveryCodes: string[], visit: Visit): Promise<string> {
  const signedIn = await loadSession(visit);
  if (!signedIn) return url;
  holdNewCodes(visit, signedIn.id, recoveryCodes);
  return withQuery(lanyardPath("/security/recovery-codes"), { returnTo: url });
}

async function wait({ isChecked, ...attempt }: Attempt, pause: Pause, visit: Visit): Promise<string> {
  try {
    await savePause(visit, attempt, pause);
  } catch (error) {
    if (!isForeignKeyViolation(error)) throw error;
    return refusedUrl(attempt, refuse("expired", { cause: "The user has just been merged or deleted." }), visit);
  }
  const url = pauseUrl({ ...attempt, pause });
  if (pause.page !== "code" || !canMail()) return url;
  if (isDeepStrictEqual(pause, attempt.pause) && (await hasCode(attempt.id))) return url;

  await dropCode(attempt.id);
  return (await mailOrCheck({ ...attempt, pause, isChecked }, visit)) ?? url;
}

/** The page that explains a refusal, and offers the next step. */
export async function refusedUrl(
  { intent, returnTo, forFeature }: { intent: Intent | Trial; returnTo: string; forFeature?: object },
  refusal: Refusal,
  visit: Visit,
) {
  noteWrongAccount(refusal, visit);
  if (intent.kind === "trial" || forFeature) return refusalUrl(returnTo, refusal);
  // Those pages would send a stranger on to sign in, and the reason would be lost on the way.
  const kind = "sessionId" in intent && (await loadSession(visit)) ? intent.kind : "sign-in";
  if (kind === "link" || kind === "connect" || kind === "merge")
    return refusalUrl(returnTo.startsWith(lanyardPath("/connect?")) ? returnTo : lanyardPath("/link-account"), refusal);
  return refusalUrl(
    withReturnTo(kind === "confirm" ? lanyardPath("/confirm") : lanyardPath("/sign-in"), returnTo),
    refusal,
  );
}
