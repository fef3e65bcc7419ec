import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { addPasskey } from "@/lib/users/manage-passkeys";

const page = lanyardPath("/security");
const schema = z.object({ passkey: field.text, name: field.text });

export const POST = signedInForm({ page, recent: true }, schema, async (form, { user }, visit) =>
  resultUrl(page, await addPasskey(user, form, visit), "passkey_added"),
);
