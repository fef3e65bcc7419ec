import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { refusalUrl, refuse } from "@/lib/http/refusal";
import { advance } from "@/lib/sign-in/advance";
import { pauseUrl } from "@/lib/sign-in/attempt-store";
import { pausedForm } from "@/lib/sign-in/paused-form";
import { proveByPasskey } from "@/lib/sign-in/second-factor/prove";

export const POST = pausedForm(["set-up"], z.object({ passkey: field.text }), async ({ passkey }, attempt, visit) => {
  const { userId } = attempt.pause;
  const mustVerify = attempt.proof.kind === "passkey";
  const proven = userId ? await proveByPasskey(userId, passkey, { mustVerify }, visit) : refuse("passkey_unknown");
  if (!proven.ok) return refusalUrl(pauseUrl(attempt), proven);
  return advance({ ...attempt, setUp: { userId }, secondFactorPasskey: proven.credentialID }, visit);
});
