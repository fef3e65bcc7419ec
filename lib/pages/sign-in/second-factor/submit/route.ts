import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { type Result, refusalUrl } from "@/lib/http/refusal";
import { advance } from "@/lib/sign-in/advance";
import { methodOf } from "@/lib/sign-in/attempt";
import { pauseUrl } from "@/lib/sign-in/attempt-store";
import { pausedForm } from "@/lib/sign-in/paused-form";
import { proveByCode, proveByPasskey } from "@/lib/sign-in/second-factor/prove";

const schema = z.object({ code: field.text, passkey: field.text, remember: field.checkbox });

export const POST = pausedForm(["second-factor"], schema, async (form, attempt, visit) => {
  const { userId } = attempt.pause;
  const proven: Result<{ credentialID?: string }> = form.passkey
    ? await proveByPasskey(userId, form.passkey, { mustVerify: attempt.proof.kind === "passkey" }, visit)
    : await proveByCode(userId, form.code, methodOf(attempt.proof), visit);
  if (!proven.ok) return refusalUrl(pauseUrl(attempt), proven);

  if (attempt.intent.kind === "merge" && attempt.intent.userId === userId) {
    return advance({ ...attempt, gaveOwnSecondFactor: true }, visit);
  }
  const passed = { secondFactorOf: userId, secondFactorPasskey: proven.credentialID, remember: form.remember };
  return advance({ ...attempt, ...passed }, visit);
});
