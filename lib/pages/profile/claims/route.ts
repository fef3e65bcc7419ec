import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { resultUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { refreshOwnClaims } from "@/lib/users/refresh-claims";

export const POST = signedInForm(
  { page: lanyardPath("/profile"), inPerson: true },
  z.object({ accountId: field.text }),
  async (form, { user }) =>
    resultUrl(lanyardPath("/profile"), await refreshOwnClaims(user.id, form.accountId), "claims_refreshed"),
);
