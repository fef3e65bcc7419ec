import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { refusalUrl } from "@/lib/http/refusal";
import { advance, refusedUrl } from "@/lib/sign-in/advance";
import { methodOf } from "@/lib/sign-in/attempt";
import { endAttempt, pauseUrl } from "@/lib/sign-in/attempt-store";
import { spendCode } from "@/lib/sign-in/codes/code";
import { pausedForm } from "@/lib/sign-in/paused-form";
import { auditRefusal } from "@/lib/sign-in/pipeline";

export const POST = pausedForm(["code"], z.object({ code: field.text }), async ({ code }, attempt, visit) => {
  const spent = await spendCode({ ...attempt.pause, holder: attempt.id }, code, visit);
  if (spent.ok) return advance({ ...attempt, provenEmail: attempt.pause.email }, visit);

  // Anybody can send what a limit refuses, without end, and that would fill the user's activity.
  if (spent.error === "wrong_code") await auditRefusal(spent, methodOf(attempt.proof), visit, attempt.pause.userId);
  if (spent.error !== "too_many_codes") return refusalUrl(pauseUrl(attempt), spent);
  await endAttempt(attempt);
  return refusedUrl(attempt, spent, visit);
});
