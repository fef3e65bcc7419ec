import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { confirmEmailChange } from "@/lib/users/change-email";

const page = lanyardPath("/security/email");
const schema = z.object({ code: field.text, endOthers: field.checkbox });

// Asking for the code took recent authentication, and the code lasts only 10 minutes.
export const POST = signedInForm({ page }, schema, async (form, signedIn, visit) => {
  const result = await confirmEmailChange(signedIn, form, visit);
  return result.ok ? noticeUrl(lanyardPath("/security"), "email_changed") : refusalUrl(page, result);
});
