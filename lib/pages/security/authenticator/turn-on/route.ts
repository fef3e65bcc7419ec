import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl } from "@/lib/http/refusal";
import { withReturnTo } from "@/lib/http/urls";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { turnOnSecondFactor } from "@/lib/sign-in/second-factor/authenticator-app";
import { holdNewCodes } from "@/lib/sign-in/second-factor/new-codes";

const page = ({ returnTo }: { returnTo?: string }) => withReturnTo(lanyardPath("/security/authenticator"), returnTo);

export const POST = signedInForm(
  { page, recent: true },
  z.object({ code: field.text, returnTo: field.givenReturnTo }),
  async (form, signedIn, visit) => {
    const result = await turnOnSecondFactor(signedIn.user, form.code, visit);
    if (!result.ok)
      return refusalUrl(result.error === "second_factor_on" ? lanyardPath("/security") : page(form), result);
    holdNewCodes(visit, signedIn.id, result.codes);
    return noticeUrl(withReturnTo(lanyardPath("/security/recovery-codes"), form.returnTo), "second_factor_on");
  },
);
