import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { pickPicture } from "@/lib/tokens/accounts/picture";

export const POST = signedInForm(
  { page: lanyardPath("/profile") },
  z.object({ accountId: field.text }),
  async (form, { user }) => resultUrl(lanyardPath("/profile"), await pickPicture(user.id, form.accountId), "saved"),
);
