import * as z from "zod";
import { noticeUrl, refuse } from "@/lib/http/refusal";
import { refusedUrl } from "@/lib/sign-in/advance";
import { endAttempt, pauseUrl } from "@/lib/sign-in/attempt-store";
import { mailOrCheck } from "@/lib/sign-in/bots/mail-or-check";
import { isOutOfGuesses } from "@/lib/sign-in/codes/code-limits";
import { pausedForm } from "@/lib/sign-in/paused-form";

export const POST = pausedForm(["code"], z.object({}), async (_form, attempt, visit) => {
  // Its guesses would come back only after the attempt has expired.
  if (await isOutOfGuesses(attempt.id)) {
    await endAttempt(attempt);
    return refusedUrl(attempt, refuse("too_many_codes"), visit);
  }
  return (await mailOrCheck(attempt, visit)) ?? noticeUrl(pauseUrl(attempt), "code_sent");
});
