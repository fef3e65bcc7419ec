import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { turnOnSecondFactor } from "@/lib/sign-in/second-factor/authenticator-app";
import { holdNewCodes } from "@/lib/sign-in/second-factor/new-codes";

const page = lanyardPath("/security/authenticator");

export const POST = signedInForm(
  { page, recent: true },
  z.object({ code: field.text }),
  async (form, signedIn, visit) => {
    const result = await turnOnSecondFactor(signedIn.user, form.code, visit);
    if (!result.ok) return refusalUrl(result.error === "second_factor_on" ? lanyardPath("/security") : page, result);
    holdNewCodes(visit, signedIn.id, result.codes);
    return noticeUrl(lanyardPath("/security/recovery-codes"), "second_factor_on");
  },
);
