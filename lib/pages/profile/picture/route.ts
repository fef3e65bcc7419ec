import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { resultUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { pickPicture } from "@/lib/tokens/accounts/picture";

export const POST = signedInForm({ page: "/profile" }, z.object({ accountId: field.text }), async (form, { user }) =>
  resultUrl("/profile", await pickPicture(user.id, form.accountId), "saved"),
);
