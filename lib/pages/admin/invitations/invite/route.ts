import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { invite } from "@/lib/users/invitations/invite";

const page = lanyardPath("/admin/invitations");
const schema = z.object({ email: field.text, role: field.text });

export const POST = signedInForm({ page, role: ADMIN, recent: true }, schema, async (form, { user }, { ip }) =>
  resultUrl(page, await invite(form, { actor: user.id, ip }), "invited"),
);
