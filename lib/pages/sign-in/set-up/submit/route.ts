import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { refusalUrl, refuse } from "@/lib/http/refusal";
import { advance } from "@/lib/sign-in/advance";
import { pauseUrl } from "@/lib/sign-in/attempt-store";
import { pausedForm } from "@/lib/sign-in/paused-form";
import { stepOf } from "@/lib/sign-in/second-factor/totp";

export const POST = pausedForm(["set-up"], z.object({ code: field.text }), async ({ code }, attempt, visit) => {
  const { userId, secret } = attempt.pause;
  const lastStep = stepOf(secret, code);
  if (lastStep === null) return refusalUrl(pauseUrl(attempt), refuse("wrong_setup_code"));
  return advance({ ...attempt, setUp: { userId, app: { secret, lastStep } } }, visit);
});
