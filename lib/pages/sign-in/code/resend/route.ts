import * as z from "zod";
import { refuse, resultUrl } from "@/lib/http/refusal";
import { refusedUrl } from "@/lib/sign-in/advance";
import { endAttempt, pauseUrl } from "@/lib/sign-in/attempt-store";
import { mailCode } from "@/lib/sign-in/codes/code";
import { isOutOfGuesses } from "@/lib/sign-in/codes/code-limits";
import { pausedForm } from "@/lib/sign-in/paused-form";

export const POST = pausedForm(["code"], z.object({}), async (_form, attempt, visit) => {
  // Its guesses would come back only after the attempt has expired.
  if (await isOutOfGuesses(attempt.id)) {
    await endAttempt(attempt);
    return refusedUrl(attempt, refuse("too_many_codes"), visit);
  }
  return resultUrl(pauseUrl(attempt), await mailCode({ ...attempt.pause, holder: attempt.id }, visit), "code_sent");
});
