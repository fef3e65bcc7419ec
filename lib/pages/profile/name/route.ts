import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { changeOwnNames } from "@/lib/users/own-names";

const schema = z.object({ name: field.text, givenName: z.string().optional(), familyName: z.string().optional() });

export const POST = signedInForm({ page: lanyardPath("/profile") }, schema, async (form, { user }, visit) =>
  resultUrl(lanyardPath("/profile"), await changeOwnNames(user.id, form, visit), "saved"),
);
