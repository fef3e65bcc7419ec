import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { requestEmailChange } from "@/lib/users/change-email";

const page = lanyardPath("/security/email");

export const POST = signedInForm({ page, recent: true }, z.object({ email: field.text }), async (form, signedIn) =>
  resultUrl(page, await requestEmailChange(signedIn, form.email), "code_sent"),
);
