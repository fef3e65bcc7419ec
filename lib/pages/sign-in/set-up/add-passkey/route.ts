import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { refusalUrl, refuse } from "@/lib/http/refusal";
import { db } from "@/lib/platform/db/client";
import { advance } from "@/lib/sign-in/advance";
import { pauseUrl } from "@/lib/sign-in/attempt-store";
import { proveNewPasskey } from "@/lib/sign-in/passkeys/new-passkey";
import { pausedForm } from "@/lib/sign-in/paused-form";

export const POST = pausedForm(["set-up"], z.object({ passkey: field.text }), async (form, attempt, visit) => {
  const { userId } = attempt.pause;
  const proven = await proveNewPasskey({ id: userId ?? attempt.id }, { passkey: form.passkey, name: "" }, visit);
  if (!proven.ok) return refusalUrl(pauseUrl(attempt), proven);
  const { passkey } = proven;
  const { credentialID } = passkey;
  if (await db().authenticator.count({ where: { credentialID } })) {
    return refusalUrl(pauseUrl(attempt), refuse("passkey_exists"));
  }
  return advance({ ...attempt, setUp: { userId, passkey }, secondFactorPasskey: credentialID }, visit);
});
