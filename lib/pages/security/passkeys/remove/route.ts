import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { removePasskey } from "@/lib/users/manage-passkeys";

const page = lanyardPath("/security");

export const POST = signedInForm({ page, recent: true }, z.object({ id: field.text }), async (form, { user }, visit) =>
  resultUrl(page, await removePasskey(user, form.id, visit), "passkey_removed"),
);
