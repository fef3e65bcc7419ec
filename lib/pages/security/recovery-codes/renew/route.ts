import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { renewRecoveryCodes } from "@/lib/sign-in/second-factor/authenticator-app";
import { holdNewCodes } from "@/lib/sign-in/second-factor/new-codes";

const page = lanyardPath("/security");

export const POST = signedInForm({ page, recent: true }, z.object({}), async (_form, signedIn, visit) => {
  const result = await renewRecoveryCodes(signedIn.user, visit);
  if (!result.ok) return refusalUrl(page, result);
  holdNewCodes(visit, signedIn.id, result.codes);
  return noticeUrl(lanyardPath("/security/recovery-codes"), "recovery_codes_renewed");
});
