import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { setPassword } from "@/lib/users/change-password";

const page = lanyardPath("/security/password");
const schema = z.object({ current: field.text, password: field.text, endOthers: field.checkbox });

export const POST = signedInForm({ page, recent: true }, schema, async (form, signedIn, visit) => {
  const result = await setPassword(signedIn, form, visit);
  return result.ok ? noticeUrl(lanyardPath("/security"), result.change) : refusalUrl(page, result);
});
