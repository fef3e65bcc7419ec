import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { markKnownBrowser } from "@/lib/http/limits/known-browser";
import { noticeUrl, type Refusal, type Result, refusalUrl, refuse } from "@/lib/http/refusal";
import { withQuery, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { canMail } from "@/lib/mail/send";
import { inBackground } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { isForeignKeyViolation } from "@/lib/platform/db/errors";
import { loadSession } from "@/lib/sessions/callbacks/run";
import { signOut } from "@/lib/sessions/end";
import { forgetBrowsers, rememberedHashOf } from "@/lib/sessions/remembered-browser";
import { mailOrCheck } from "@/lib/sign-in/bots/mail-or-check";
import { dropCode, hasCode } from "@/lib/sign-in/codes/code";
import { holdNewCodes } from "@/lib/sign-in/second-factor/new-codes";
import { type Attempt, type Intent, methodOf, type Pause, type Trial } from "./attempt";
import { endAttempt, pauseUrl, savePause } from "./attempt-store";
import { noteWrongAccount } from "./choose-account";
import { afterReset, afterSigningIn, destinationOf } from "./destination";
import { finish } from "./finish";
import { type Outcome, runPipeline } from "./pipeline";
import type { Recorded } from "./record";
import { stillHolds } from "./still-holds";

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
  const before = visit.cookie("session");
  const finished = await finishUnlessOvertaken(attempt, outcome, visit).catch((error) => {
    // An error's answer carries cookies too, and this session may not have had its last check.
    if (visit.cookie("session") !== before) visit.clearCookie("session");
    throw error;
  });
  if (finished.ok) return viaRecoveryCodes(await doneUrl(attempt, outcome, visit), outcome, visit);

  await signOut(visit);
  const tokenHash = rememberedHashOf(visit);
  if (tokenHash) await forgetBrowsers(db(), outcome.user.id, { only: { tokenHash } });
  return refusedUrl(attempt, finished, visit);
}

const overtaken = refuse("expired", { cause: "What it rested on was removed or ended meanwhile." });

/** It refuses if the user has meanwhile removed the way in, or signed their other browsers out. */
async function finishUnlessOvertaken(attempt: Attempt, recorded: Recorded, visit: Visit): Promise<Result> {
  let finished: Result;
  try {
    finished = await finish(attempt, recorded, visit);
  } catch (error) {
    await endAttempt(attempt);
    // The session's account or user is gone.
    if (isForeignKeyViolation(error)) return overtaken;
    throw error;
  }
  const wasWaiting = await endAttempt(attempt);
  const { intent, proof, pause } = attempt;
  if (!finished.ok || intent.kind === "link" || intent.kind === "connect") return finished;
  // A reset ends its own attempt, and one that waits for no user can be ended only by a second click.
  if (!wasWaiting && pause && "userId" in pause && proof.kind !== "reset") return overtaken;
  const marked = inBackground("Noting a known browser", markKnownBrowser(visit, recorded.user.id));
  const [holds] = await Promise.all([stillHolds(attempt, recorded, visit), marked]);
  return holds ? finished : overtaken;
}

async function doneUrl({ intent, returnTo, proof }: Attempt, { user }: Recorded, visit: Visit): Promise<string> {
  if (proof.kind === "reset") return afterReset(visit, returnTo, user.id);
  if (intent.kind === "sign-in") return afterSigningIn(visit, returnTo, user.email);
  if (intent.kind === "confirm") return destinationOf(visit, returnTo);
  if (intent.kind === "link" && returnTo === lanyardPath("/link-account"))
    return noticeUrl(returnTo, "linked", methodOf(proof));
  return returnTo;
}

/** One who has just set up a second factor saves their recovery codes on the way. */
async function viaRecoveryCodes(url: string, { recoveryCodes }: Recorded, visit: Visit): Promise<string> {
  const signedIn = recoveryCodes && (await loadSession(visit));
  if (!recoveryCodes || !signedIn) return url;
  holdNewCodes(visit, signedIn.id, recoveryCodes);
  return withQuery(lanyardPath("/security/recovery-codes"), { returnTo: url });
}

async function wait({ isChecked, ...attempt }: Attempt, pause: Pause, visit: Visit): Promise<string> {
  await savePause(visit, attempt, pause);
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
