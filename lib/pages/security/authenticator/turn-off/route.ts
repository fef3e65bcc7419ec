import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { turnOffSecondFactor } from "@/lib/sign-in/second-factor/authenticator-app";

const page = lanyardPath("/security");

export const POST = signedInForm({ page, recent: true }, z.object({}), async (_form, { user }, visit) => {
  const result = await turnOffSecondFactor(user, visit);
  return resultUrl(page, result, result.ok && result.keepsPasskeys ? "authenticator_removed" : "second_factor_off");
});
