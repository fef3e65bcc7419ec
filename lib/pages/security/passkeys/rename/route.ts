import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { renamePasskey } from "@/lib/users/manage-passkeys";

const page = lanyardPath("/security");
const schema = z.object({ id: field.text, name: field.text });

// Recent, since swapped names would make the user remove their own passkey and keep an intruder's.
export const POST = signedInForm({ page, recent: true }, schema, async ({ id, name }, { user }, visit) =>
  resultUrl(page, await renamePasskey(user.id, id, name, visit), "passkey_renamed"),
);
